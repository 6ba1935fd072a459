#include "server/report/fixed_methods.h"

#include <vector>

#include "absl/strings/str_join.h"
#include "server/designs/fixed/fixed_planning.h"
#include "server/designs/stop_sample.h"

namespace caravan {
namespace {

struct FixedWords {
  const char* drawn_by;
  const char* variance;
};

FixedWords WordsOfMethod(FixedMethod method) {
  constexpr const char* kLocal = Translatable("a local-neighbour estimator");
  switch (method) {
    case FixedMethod::kPareto:
      return {Translatable("Pareto sampling (Rosén, 1997)"), Translatable("Rosén’s estimator")};
    case FixedMethod::kSystematic:
      return {Translatable("systematic sampling in the order of the frame"),
              Translatable("Rosén’s estimator, which takes that order as random")};
    case FixedMethod::kCube:
      return {Translatable("the cube method (Deville and Tillé, 2004)"),
              Translatable("Deville and Tillé’s residual estimator")};
    case FixedMethod::kLocalPivotal:
      return {Translatable("the local pivotal method (Grafström et al., 2012)"), kLocal};
    case FixedMethod::kCorrelatedPoisson:
      return {Translatable("spatially correlated Poisson sampling (Grafström, 2012)"), kLocal};
    case FixedMethod::kLocalCube:
      return {Translatable("the local cube method (Grafström and Tillé, 2013)"), kLocal};
  }
  return {"", ""};
}

}  // namespace

std::string FixedDrawWords(const v1::Plan& plan, const Language& language) {
  const v1::FixedSample& fixed = plan.fixed();
  const FixedRecipe& recipe = RecipeOf(fixed.design());
  std::vector<std::string> parts = {language.Say("simple random sampling")};
  if (!recipe.equal) {
    parts = {language.Say(WordsOfMethod(recipe.method).drawn_by),
             fixed.equal() ? language.Say("with equal probabilities")
                           : language.Say("with probabilities proportional to population")};
  }
  std::vector<std::string> columns;
  for (uint32_t v = 0; v < fixed.balanced(); ++v)
    columns.push_back(fixed.balance(static_cast<int>(v)).column());
  if (!columns.empty())
    parts.push_back(language.Say("balanced on {columns}", {{"columns", language.List(columns)}}));
  if (plan.stratum_sizes_given()) {
    parts.push_back(language.Say("within strata whose sizes were set beforehand"));
  } else if (NumberStrata(plan).size() > 1) {
    parts.push_back(fixed.neyman() ? language.Say("within strata with Neyman allocation")
                                   : language.Say("within strata with proportional allocation"));
  }
  return absl::StrJoin(parts, ", ");
}

std::string FixedVarianceWords(const v1::Plan& plan, const Language& language) {
  const FixedMethod method = RecipeOf(plan.design()).method;
  if (method == FixedMethod::kPareto && plan.fixed().equal())
    return language.Say("the usual estimator for that design");
  return language.Say(WordsOfMethod(method).variance);
}

}  // namespace caravan
