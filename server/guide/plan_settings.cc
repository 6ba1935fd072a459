#include "server/guide/plan_settings.h"

#include <algorithm>
#include <map>

#include "absl/strings/str_join.h"
#include "caravan/v1/forms.pb.h"
#include "engine/journal/routes/designs.h"
#include "server/designs/waves/wave_plan.h"
#include "server/planning/plan_options.h"
#include "server/planning/plan_summary.h"

namespace caravan {
namespace {

// A setting that is a plan option has that option's label.
class SettingsWriter {
 public:
  SettingsWriter(const v1::Plan& plan, const Language& language)
      : plan_(plan), language_(language) {}

  std::vector<SettingsSection> Write() {
    sections_.push_back({language_.Say("The frame"), {}});
    AddFrame();
    sections_.push_back({language_.Say("Who is surveyed"), {}});
    AddPeople();
    sections_.push_back({language_.Say("The design"), {}});
    AddSample();
    AddAdapting();
    sections_.push_back({language_.Say("The analysis"), {}});
    AddAnalysis();
    return std::move(sections_);
  }

 private:
  static const PlanOption& Option(absl::string_view key) {
    const std::vector<PlanOption>& table = PlanOptionTable();
    return *std::find_if(table.begin(), table.end(),
                         [&](const PlanOption& option) { return key == option.key; });
  }
  void Row(const std::string& label, const std::string& value) {
    if (!value.empty()) sections_.back().settings.push_back({label, value});
  }
  void Text(const char* key, const std::string& value) {
    Row(language_.Say(Option(key).label), value);
  }
  void Number(const char* key, double value) {
    const bool whole = value == static_cast<double>(static_cast<int64_t>(value));
    Text(key, whole ? language_.Number(value, 0) : language_.Say("{value|g}", {{"value", value}}));
  }
  void Choice(const char* key, absl::string_view value) {
    for (const PlanOption::Choice& choice : Option(key).choices) {
      if (choice.value == value) Text(key, language_.Say(choice.label));
    }
  }
  void Tick(const char* key, bool ticked) { Text(key, ticked ? language_.Say("Yes") : ""); }
  std::string PerHundredThousand(double share) const {
    return language_.Say("{rate|g} per 100,000", {{"rate", 1e5 * share}});
  }

  void AddFrame() {
    double psus = 0;
    double people = 0;
    for (const v1::LegSummary& leg : plan_.legs()) {
      psus += leg.psus();
      people += leg.population();
    }
    Text("title", plan_.name());
    Row(language_.Say("PSUs in the frame"), language_.Number(psus, 0));
    Row(language_.Say("People in the frame"), language_.Number(people, 0));
    if (plan_.empty_psus() > 0)
      Row(language_.Say("PSUs left out for having no people"),
          language_.Number(plan_.empty_psus(), 0));
    for (const v1::RuledOut& group : plan_.ruled_out()) {
      Row(language_.Say("PSUs ruled out: {reason}", {{"reason", group.reason()}}),
          language_.Number(group.id().ends_size(), 0));
    }
  }

  void AddPeople() {
    const v1::Eligibility& rule = plan_.eligibility();
    if (plan_.has_min_age()) Number("min_age", plan_.min_age());
    if (rule.has_max_age()) Number("max_age", rule.max_age());
    Choice("eligible_sex", rule.sex() == 0 ? "" : kSexNames[rule.sex()]);
    Text("eligible_if", rule.condition());
    const bool any = plan_.recording() == v1::RECORDING_ANY;
    if (!plan_.clusters().people()) Choice("record", any ? "" : kRecordingNames[plan_.recording()]);
    if (const v1::HouseholdPlan& stages = plan_.households(); plan_.has_households()) {
      Number("segments", stages.segments());
      if (stages.take() > 0) Number("households", stages.take());
      Tick("one_person", stages.one_person());
    } else if (plan_.take() > 0) {
      Number("take", plan_.take());
    } else {
      Text("take", language_.Say("everyone"));
    }
    for (const std::string& encoded : plan_.forms()) {
      v1::Form form;
      if (form.ParseFromString(encoded)) Text("form", form.id());
    }
    Tick("check_digit", plan_.check_digit());
    Text("lock", plan_.lock() ? language_.Say("Yes") : language_.Say("No"));
  }

  void AddStrata() {
    const std::map<std::string, uint32_t> sizes = StratumSizesOf(plan_);
    if (sizes.size() < 2) return;
    Row(language_.Say("PSUs to select in each stratum"),
        absl::StrJoin(sizes, "; ", absl::PairFormatter(" = ")));
  }

  void AddSample() {
    const v1::FixedSample& fixed = plan_.fixed();
    Row(language_.Say("Design"), language_.Name("design", DesignName(plan_.design())));
    if (IsAcs(plan_.design()) && plan_.has_fixed())
      Text("initial", language_.Name("design", DesignName(fixed.design())));
    Number("size", fixed.draws() > 0 ? fixed.draws() : plan_.size());
    AddStrata();
    if (fixed.neyman()) Choice("allocation", "neyman");
    Tick("equal_probabilities", fixed.equal());
    for (uint32_t i = 0; i < fixed.balanced(); ++i)
      Text("balance", fixed.balance(static_cast<int>(i)).column());
    if (fixed.draws() > 0) {
      Choice("map", fixed.map());
      if (fixed.people() > 0) Number("people", fixed.people());
      Number("gamma", fixed.gamma());
      Number("eta", fixed.eta());
      Number("lattice", fixed.lattice());
    }
    Number("teams", plan_.teams_size());
    if (!IsAcs(plan_.design())) Choice("route", plan_.has_route() ? "shortest" : "given");
    if (plan_.has_roads()) Row(language_.Say("Routes go by driving time"), language_.Say("Yes"));
    Text("covariates", absl::StrJoin(plan_.covariates(), ", "));
    if (plan_.clustering() > 0) Number("clustering", plan_.clustering());
  }

  void AddAdapting() {
    if (IsFixed(plan_.design())) return;
    Choice("trigger", plan_.screening_triggers() ? "screening" : "test");
    if (plan_.has_waves()) {
      Row(language_.Say("PSUs in each wave"), absl::StrJoin(WaveTotals(plan_), ", "));
      Number("focus", plan_.waves().focus());
      return;
    }
    const std::string hot = language_.Say("A PSU is hot, and brings in others, from");
    if (plan_.has_threshold()) Row(hot, PerHundredThousand(plan_.threshold()));
    if (plan_.has_min_cases()) {
      Row(hot, language_.Plural(static_cast<int64_t>(plan_.min_cases()), "{count} case",
                                "{count} cases"));
    }
    if (plan_.has_threshold_column())
      Row(hot,
          language_.Say("The share in the column {name}", {{"name", plan_.threshold_column()}}));
    if (const auto budget = BudgetOf(plan_)) Number("budget", *budget);
    if (plan_.has_max_run()) Number("max_run", plan_.max_run());
    if (plan_.floor() > 0) Number("floor", plan_.floor());
    if (plan_.floor_share() > 0) Number("floor_share", plan_.floor_share());
    if (IsAcs(plan_.design())) Choice("units", plan_.clusters().people() ? "people" : "areas");
    if (plan_.clusters().reported()) Choice("neighbours", "reported");
    if (plan_.clusters().people()) Number("retest_days", plan_.clusters().retest_days());
  }

  void AddAnalysis() {
    const v1::Analysis& analysis = plan_.analysis();
    Text("estimator", absl::StrCat(language_.Name("estimator", plan_.primary_estimator()), ". ",
                                   language_.Name("estimator_meaning", plan_.primary_estimator())));
    Choice("limits", plan_.limits().empty() ? "logit" : plan_.limits());
    if (analysis.has_listed_weights())
      Choice("weights", analysis.listed_weights() ? "listed" : "frame");
    if (analysis.has_eligible_share()) Number("eligible_share", analysis.eligible_share());
    if (analysis.has_impute()) Choice("missing", analysis.impute() ? "impute" : "negative");
    if (analysis.has_imputations()) Number("imputations", analysis.imputations());
    Tick("post_stratify", analysis.has_census());
    if (analysis.has_sensitivity()) Number("sensitivity", analysis.sensitivity());
    if (analysis.has_sensitivity_of())
      Number("sensitivity_of", static_cast<double>(analysis.sensitivity_of()));
    if (analysis.has_specificity()) Number("specificity", analysis.specificity());
    if (analysis.has_specificity_of())
      Number("specificity_of", static_cast<double>(analysis.specificity_of()));
    Text("age_bands", absl::StrJoin(analysis.age_bands(), ", "));
    Text("by", absl::StrJoin(analysis.by(), ", "));
    Text("impute_from", absl::StrJoin(analysis.covariates(), ", "));
    Text("outcome", absl::StrJoin(analysis.outcomes(), ", "));
  }

  const v1::Plan& plan_;
  const Language& language_;
  std::vector<SettingsSection> sections_;
};

}  // namespace

std::map<std::string, uint32_t> StratumSizesOf(const v1::Plan& plan) {
  std::map<std::string, uint32_t> sizes;
  for (const v1::Waves::Stratum& stratum : plan.waves().strata()) {
    for (const uint32_t size : stratum.sizes()) sizes[stratum.name()] += size;
  }
  if (plan.has_waves()) return sizes;
  for (const v1::LegSummary& leg : plan.legs()) sizes[leg.stratum()] += leg.size();
  return sizes;
}

std::vector<SettingsSection> DescribeSettings(const v1::Plan& plan, const Language& language) {
  return SettingsWriter(plan, language).Write();
}

}  // namespace caravan
