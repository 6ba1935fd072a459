#include "server/designs/gls/gls_planning.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "engine/sampling/proportional.h"
#include "engine/support/status.h"
#include "server/designs/fixed/sample_legs.h"
#include "server/designs/messages.h"

namespace caravan {
namespace {

constexpr WarningKind kNoKnownCases = {
    "no_known_cases",
    "no case is known, so positions follow the population alone; give --known-cases"};
constexpr WarningKind kUsualGamma = {"usual_gamma",
                                     "gamma is 0.05, as if 5% of people were unknown cases; for a "
                                     "rarer disease give --expected-prevalence"};
constexpr WarningKind kCoarseLattice = {
    "coarse_lattice",
    "a lattice of {lattice} points is too coarse for this map: it adds a spread of {spread|%} to "
    "each position's weight. That costs precision and adds no bias; try --lattice {finer}"};
constexpr WarningKind kTooFewPeople = {
    "too_few_people",
    "the places drawn hold only {people|,} people, not the {wanted|,} to test; raise --size"};

constexpr uint32_t kMostLattice = 1'000'000;
constexpr uint32_t kMostDraws = 100'000;
constexpr double kTooCoarse = 0.1;
constexpr double kLikelyMiss = 1e-4;

// By unit. On the Earth, heights become sines of latitude, so that equal areas stay equal.
absl::StatusOr<std::vector<Shape>> ShapesFor(const std::string& map, const Frame& frame,
                                             const FrameOrder& order) {
  std::vector<Shape> shapes;
  if (map == "points") return shapes;
  if (map == "grid") {
    RETURN_IF_ERROR(NeedPositions(frame, "--map grid"));
    const auto cells = GridCells(frame.x, frame.y);
    if (!cells.ok()) return MakeError(messages::kMapNeedsGrid, {{"fault", cells.status()}});
    for (const size_t row : order.rows) {
      const auto x = static_cast<double>((*cells)[row].first);
      const auto y = static_cast<double>((*cells)[row].second);
      shapes.push_back({Ring{{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}}});
    }
    return shapes;
  }
  if (map != "polygons") return MakeError(messages::kBadMap);
  if (frame.shapes.empty()) return MakeError(messages::kMapNeedsPolygons);
  for (const size_t row : order.rows) {
    for (Ring& ring : shapes.emplace_back(frame.shapes[row])) {
      for (Vertex& at : ring.vertices) at[1] = frame.degrees() ? SineOfDegrees(at[1]) : at[1];
    }
    if (!(AreaOf(shapes.back()) > 0))
      return MakeError(messages::kPsuWithoutArea, {{"psu", frame.id[row]}});
  }
  return shapes;
}

// γ is the prevalence among those who are not known cases.
absl::Status SetKernels(const Frame& frame, const PlanOptions& options, PlanDraft& draft) {
  GlsDesign& design = *draft.gls;
  design.populations = draft.order.Of(frame.population);
  const double people = draft.order.Sum(frame.population);
  const double known = draft.order.Sum(frame.known_cases);
  double gamma = known > 0 ? 0.05 : 1;
  if (options.expected_prevalence && !options.gls.gamma) {
    gamma = (*options.expected_prevalence * people - known) / (people - known);
    if (!(gamma >= 0 && gamma <= 1)) return MakeError(messages::kKnownOverExpected);
  }
  if (known == 0) {
    draft.warnings.push_back({&kNoKnownCases});
  } else if (!options.expected_prevalence && !options.gls.gamma) {
    draft.warnings.push_back({&kUsualGamma});
  }
  gamma = options.gls.gamma.value_or(gamma);
  if (!(gamma >= 0 && gamma <= 1)) return MakeError(messages::kBadGamma);
  draft.plan.mutable_fixed()->set_gamma(gamma);
  for (const size_t row : draft.order.rows) {
    design.kernels.push_back(
        GlsKernel(gamma, frame.population[row], known > 0 ? frame.known_cases[row] : 0));
    if (design.kernels.back() > 1e-30) continue;
    return MakeError(messages::kPsuNeverDrawn, {{"psu", frame.id[row]}});
  }
  return absl::OkStatus();
}

absl::Status SetPeople(const PlanOptions& options, PlanDraft& draft) {
  GlsDesign& design = *draft.gls;
  const GlsOptions& gls = options.gls;
  if ((gls.people && gls.precision) || ((gls.people || gls.precision) && options.take > 0))
    return MakeError(messages::kPeopleGivenTwice);
  double people = gls.people.value_or(options.take * options.size);
  if (gls.precision) {
    if (!(*gls.precision > 0 && *gls.precision < 1)) return MakeError(messages::kBadPrecision);
    people = PeopleForPrecision(design.populations, design.kernels, *gls.precision);
    if (!(people > 0) || !(options.expected_prevalence || gls.gamma))
      return MakeError(messages::kPrecisionNeedsPrevalence);
    people = std::max<double>(people, options.size);
  }
  if (people > 1e9 || ((people > 0 || gls.people) && people < options.size))
    return MakeError(messages::kBadPeopleToTest, {{"least", options.size}});
  design.people = static_cast<uint32_t>(people);
  design.eta = gls.eta.value_or(options.take > 0 ? 1 : 0);
  if (!(design.eta >= 0 && design.eta <= 1)) return MakeError(messages::kBadEta);
  draft.plan.set_take(design.people / options.size);
  draft.plan.mutable_fixed()->set_people(design.people);
  draft.plan.mutable_fixed()->set_eta(design.eta);
  return absl::OkStatus();
}

// "06/1" and "06/2", with more strokes if the frame has such ids already.
std::string PartSeparator(const Frame& frame) {
  std::string separator = "/";
  while (std::any_of(frame.id.begin(), frame.id.end(), [&](const std::string& id) {
    return id.find(separator) != std::string::npos;
  }))
    separator += "/";
  return separator;
}

}  // namespace

absl::Status PrepareGls(const Frame& frame, const PlanOptions& options, PlanDraft& draft) {
  const std::vector<uint32_t>& lengths = draft.order.stratum_lengths;
  if (options.size < lengths.size() || options.size > kMostDraws) {
    return MakeError(messages::kBadPositionCount,
                     {{"least", lengths.size()}, {"most", kMostDraws}});
  }
  v1::FixedSample& fixed = *draft.plan.mutable_fixed();
  const char* usual_map = frame.shapes.empty() ? "points" : "polygons";
  fixed.set_map(options.gls.map.empty() ? usual_map : options.gls.map);
  fixed.set_draws(options.size);
  fixed.set_lattice(options.gls.lattice.value_or(kUsualLattice));
  if (fixed.lattice() < 2 || fixed.lattice() > kMostLattice)
    return MakeError(messages::kBadLattice, {{"most", kMostLattice}});
  ASSIGN_OR_RETURN(const std::vector<Shape> shapes, ShapesFor(fixed.map(), frame, draft.order));
  GlsDesign& design = draft.gls.emplace();
  design.split = fixed.map() == "polygons";
  RETURN_IF_ERROR(SetKernels(frame, options, draft));
  RETURN_IF_ERROR(SetPeople(options, draft));

  const double whole = std::accumulate(design.kernels.begin(), design.kernels.end(), 0.0);
  std::vector<double> shares;
  uint32_t begin = 0;
  for (const uint32_t length : lengths) {
    const auto kernels = std::span(design.kernels).subspan(begin, length);
    shares.push_back(options.size * std::accumulate(kernels.begin(), kernels.end(), 0.0) / whole);
    const auto own = shapes.empty() ? std::span(shapes) : std::span(shapes).subspan(begin, length);
    design.strata.push_back(
        {GlsSampler({kernels.begin(), kernels.end()}, own, fixed.lattice()), begin});
    begin += length;
  }
  const std::vector<uint32_t> draws =
      Apportion(shares, std::vector(lengths.size(), options.size), options.size);
  const uint32_t finer = std::min(20 * fixed.lattice(), kMostLattice);
  double coarseness = 0;
  for (size_t h = 0; h < draws.size(); ++h) {
    design.strata[h].draws = draws[h];
    const auto own = design.strata[h].sampler.MeasureCoarseness(SeededUniforms("", 0));
    coarseness = std::max(coarseness, own.spread);
    // Refused before the draw: turning down only the samples that miss would bias the others.
    if (std::pow(own.empty, draws[h]) > kLikelyMiss) {
      return MakeError(messages::kLatticeTooCoarse,
                       {{"lattice", fixed.lattice()}, {"finer", finer}});
    }
  }
  if (coarseness > kTooCoarse) {
    draft.warnings.push_back(
        {&kCoarseLattice,
         {{"lattice", fixed.lattice()}, {"spread", coarseness}, {"finer", finer}}});
  }
  return absl::OkStatus();
}

Vertex PositionOf(const Frame& frame, const PlanDraft& draft, const GlsStop& stop) {
  const size_t row = draft.order.rows[stop.unit];
  if (draft.plan.fixed().map() != "polygons") return {frame.x[row], frame.y[row]};
  if (!frame.degrees()) return stop.at;
  // To a tenth of a metre, which also hides libm's last bit.
  const auto rounded = [](double degrees) { return std::round(degrees * 1e6) / 1e6; };
  return {rounded(std::remainder(stop.at[0], 360)),
          rounded(std::asin(stop.at[1]) * 180 / std::numbers::pi)};
}

absl::Status DraftGlsLegs(const Frame& frame, const PlanOptions& options, PlanDraft& draft) {
  const GlsDesign& design = *draft.gls;
  const std::string separator = design.split ? PartSeparator(frame) : "";
  std::vector<DrawnStop> stops;
  std::vector<uint32_t> placed(design.strata.size());
  uint32_t part = 0;
  uint32_t people = 0;
  for (const GlsStop& one : design.Draw(SeededUniforms(options.seed, 1))) {
    part = !stops.empty() && stops.back().unit == one.unit ? part + 1 : 1;
    DrawnStop& stop = stops.emplace_back(DrawnStop{one.unit});
    stop.drawn.set_take(one.take);
    stop.drawn.set_draws(one.draws);
    stop.drawn.set_weight(one.weight);
    stop.drawn.set_squared_weights(one.squared_weights);
    stop.drawn.set_excess_people(one.excess_people);
    placed[one.stratum] += one.draws;
    people += one.take;
    const std::string& id = frame.id[draft.order.rows[one.unit]];
    if (design.split) {
      stop.part = {one.parts == 1 ? id : absl::StrCat(id, separator, part), 1.0 / one.parts,
                   PositionOf(frame, draft, one)};
    }
  }
  if (std::count(placed.begin(), placed.end(), 0) > 0)
    return MakeError(messages::kLatticeMissedStratum);
  if (people < design.people) {
    draft.plan.mutable_fixed()->set_people(people);
    draft.warnings.push_back({&kTooFewPeople, {{"people", people}, {"wanted", design.people}}});
  }

  std::vector<double> chances;
  std::map<absl::string_view, uint32_t> missed;
  for (size_t h = 0; h < placed.size(); ++h) {
    const GlsDesign::Stratum& stratum = design.strata[h];
    for (uint32_t unit = 0; unit < draft.order.stratum_lengths[h]; ++unit)
      chances.push_back(stratum.sampler.ChanceOfAny(unit, stratum.draws));
    missed[frame.StratumOf(draft.order.rows[stratum.begin])] = stratum.draws - placed[h];
  }
  draft.plan.set_size(static_cast<uint32_t>(stops.size()));
  RETURN_IF_ERROR(DraftSampleLegs(frame, std::move(stops), chances, options, draft));
  for (LegDraft& leg : draft.legs)
    leg.summary.set_empty_draws(std::exchange(missed[frame.StratumOf(leg.rows[0])], 0));
  return absl::OkStatus();
}

}  // namespace caravan
