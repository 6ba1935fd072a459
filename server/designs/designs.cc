#include "server/designs/designs.h"

#include <type_traits>
#include <utility>

#include "absl/strings/str_join.h"
#include "engine/support/status.h"
#include "server/designs/messages.h"

namespace caravan {
namespace {

constexpr char kUsualVariance[] = "the usual estimator for that design";
constexpr char kLocalVariance[] = "a local-neighbour estimator";

constexpr std::array<DesignInfo, v1::Design_ARRAYSIZE> kDesigns = {{
    {v1::DESIGN_UNSPECIFIED, nullptr, "", ""},
    {v1::DESIGN_POSA, SequentialFamily, "PoSA", "PoSA: a route, with no minimum"},
    {v1::DESIGN_CPOSA, SequentialFamily, "CPoSA", "CPoSA: a route, with a minimum size"},
    {v1::DESIGN_ACS, ClusterFamily, "ACS", "Adaptive cluster sampling"},
    {v1::DESIGN_SRS, FixedFamily, "SRS", "Simple random sample",
     FixedRecipe{FixedMethod::kPareto, true, "simple random sampling", kUsualVariance}},
    {v1::DESIGN_PARETO, FixedFamily, "Pareto", "Pareto: the WHO design",
     FixedRecipe{FixedMethod::kPareto, false, "Pareto sampling (Rosén, 1997)",
                 "Rosén's estimator"}},
    {v1::DESIGN_STRATIFIED, FixedFamily, "stratified", "Stratified random sample",
     FixedRecipe{FixedMethod::kPareto, true, "simple random sampling", kUsualVariance}},
    {v1::DESIGN_CUBE, FixedFamily, "cube", "Cube: balanced on columns",
     FixedRecipe{FixedMethod::kCube, false, "the cube method (Deville and Tillé, 2004)",
                 "Deville and Tillé's residual estimator"}},
    {v1::DESIGN_LPM, FixedFamily, "LPM", "Local pivotal: spread over the map",
     FixedRecipe{FixedMethod::kLocalPivotal, false,
                 "the local pivotal method (Grafström et al., 2012)", kLocalVariance}},
    {v1::DESIGN_SCPS, FixedFamily, "SCPS", "SCPS: spread over the map",
     FixedRecipe{FixedMethod::kCorrelatedPoisson, false,
                 "spatially correlated Poisson sampling (Grafström, 2012)", kLocalVariance}},
    {v1::DESIGN_LCUBE, FixedFamily, "local cube", "Local cube: spread and balanced",
     FixedRecipe{FixedMethod::kLocalCube, false,
                 "the local cube method (Grafström and Tillé, 2013)", kLocalVariance}},
    {v1::DESIGN_GLS, GlsFamily, "GLS", "Global likelihood sampling"},
    {v1::DESIGN_ACS_UNEQUAL, ClusterFamily, "ACS", ""},
    {v1::DESIGN_SYSTEMATIC, FixedFamily, "systematic", "Systematic: in the frame's order",
     FixedRecipe{FixedMethod::kSystematic, false, "systematic sampling in the order of the frame",
                 "Rosén's estimator, which takes that order as random,"}},
    {v1::DESIGN_CPOSA_BUDGET, SequentialFamily, "CPoSA", ""},
}};
static_assert(ListsEveryDesign(kDesigns), "a design of plan.proto has no row in kDesigns");

// Compared as types, since under UBSan GCC cannot compare pointers to functions at compile time.
template <auto Family>
struct FamilyTag {};
template <size_t... Row>
constexpr bool FixedDesignsHaveRecipes(std::index_sequence<Row...> /*rows*/) {
  return ((kDesigns[Row].fixed.has_value() ==
           std::is_same_v<FamilyTag<kDesigns[Row].family>, FamilyTag<FixedFamily>>)&&...);
}
static_assert(FixedDesignsHaveRecipes(std::make_index_sequence<kDesigns.size()>()),
              "a design of the fixed family needs a recipe");

}  // namespace

const DesignInfo& InfoOf(v1::Design design) { return kDesigns[design]; }

std::vector<const DesignInfo*> OfferedDesigns() {
  std::vector<const DesignInfo*> offered = {&InfoOf(v1::DESIGN_CPOSA)};
  for (const DesignInfo& info : kDesigns) {
    if (*info.description != 0 && &info != offered[0]) offered.push_back(&info);
  }
  return offered;
}

absl::StatusOr<const DesignInfo*> FindDesign(const std::string& name) {
  if (const v1::Design design = DesignNamed(name); design != v1::DESIGN_UNSPECIFIED)
    return &InfoOf(design);
  if (name.starts_with("acs:"))
    return MakeError(messages::kAcsNeedsInitial, {{"initial", name.substr(4)}});
  return MakeError(messages::kUnknownDesign,
                   {{"design", name},
                    {"designs", absl::StrJoin(OfferedDesigns(), ", ",
                                              [](std::string* text, const DesignInfo* info) {
                                                *text += DesignName(info->design);
                                              })}});
}

bool TakesGroup(const PlanOptions& options, OptionGroup group) {
  const absl::StatusOr<const DesignInfo*> info = FindDesign(options.design);
  return info.ok() && (*info)->family().UptakeOf(group, options) == Uptake::kUsed;
}

void ChooseDesign(const std::string& name, PlanOptions& options) {
  const size_t colon = name.find(':');
  options.design = name.substr(0, colon);
  if (colon == std::string::npos) return;
  if (TakesGroup(options, OptionGroup::kClusters)) {
    options.clusters.initial = name.substr(colon + 1);
  } else {
    options.design = name;
  }
}

std::vector<EstimatorName> EstimatorsOf(const PlanOptions& options) {
  v1::Plan plan;
  plan.set_design(DesignNamed(options.design));
  if (plan.design() == v1::DESIGN_UNSPECIFIED || !FamilyOf(plan).ChooseVariant(options, plan).ok())
    return {};
  return FamilyOf(plan).Estimators(plan);
}

EstimatorName PrimaryEstimator(const v1::Plan& plan) {
  const std::vector<EstimatorName> estimators = FamilyOf(plan).Estimators(plan);
  for (const EstimatorName& estimator : estimators) {
    if (estimator.name == plan.primary_estimator()) return estimator;
  }
  return estimators.front();
}

}  // namespace caravan
