// 95% limits for a prevalence.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

namespace caravan {

struct Interval {
  double lower = 0;
  double upper = 1;
};

// Student's t on the logit scale. An estimate outside (0, 1), which has no logit, gets symmetric
// limits cut to [0, 1]. With no degree of freedom nothing is known: 0 to 1.
Interval LogitInterval(double prevalence, double standard_error, int degrees_of_freedom);

// docs/methods.md describes each, and docs/measurements.md has their coverage.
enum class LimitsMethod { kLogit, kSkew, kGamma, kFloor, kCautious };
constexpr std::array<const char*, 5> kLimitsNames = {"logit", "skew", "gamma", "floor", "cautious"};

inline std::optional<LimitsMethod> LimitsNamed(std::string_view name) {
  const auto* found = std::find(kLimitsNames.begin(), kLimitsNames.end(), name);
  if (found == kLimitsNames.end()) return std::nullopt;
  return static_cast<LimitsMethod>(found - kLimitsNames.begin());
}

constexpr LimitsMethod kDefaultLimits = LimitsMethod::kCautious;  // For a new plan.

struct LimitsRule {
  LimitsMethod method = LimitsMethod::kLogit;
  double clustering = 0;  // The planned k, for kFloor.
};

// How an estimate's variation is spread over its PSUs.
struct Influence {
  double largest = 0;         // Of their weighted cases.
  double squared_people = 0;  // The variance of the total if each prevalence had a variance of 1.
  double squares = 0;         // Of their weighted residuals.
  double cubes = 0;
  double unmeasured = 0;  // Second-stage variance where one person was examined.

  // The last three are weighted. A PSU counts as far as its selection was left to chance.
  void Add(double probability, double cases, double people, double residual) {
    const double random = std::max(1 - probability, 0.0);
    largest = std::max(largest, random * cases);
    squared_people += random * people * people;
    squares += random * residual * residual;
    cubes += random * (1 - 2 * probability) * residual * residual * residual;
  }
  // A PSU with its second stage, in which `fraction` of its people were examined. One that was
  // drawn with replacement is shared among its `draws`; any other has 0.
  void AddPsu(double probability, int draws, double cases, double people, double residual,
              double fraction, double examined) {
    const double chance = draws > 0 ? 0 : probability;
    const int shares = std::max(draws, 1);
    for (int share = 0; share < shares; ++share)
      Add(chance, cases / shares, people / shares, residual / shares);
    if (examined == 0) return;
    // Even where a PSU was certain, one more case among those examined would have this weight.
    largest = std::max(largest, (1 - chance * fraction) * people / examined);
    if (examined <= 1) unmeasured += chance * (1 - fraction) * cases * cases;
  }
  void Add(const Influence& other) {
    *this = {std::max(largest, other.largest), squared_people + other.squared_people,
             squares + other.squares, cubes + other.cubes, unmeasured + other.unmeasured};
  }
  // With every weight multiplied by `scale`.
  Influence Scaled(double scale) const {
    const double square = scale * scale;
    return {scale * largest, square * squared_people, square * squares, square * scale * cubes,
            square * unmeasured};
  }
};

// For the prevalence total / population. An estimate outside (0, 1) gets LogitInterval().
Interval LimitsBy(const LimitsRule& rule, double total, double variance, double population,
                  int degrees_of_freedom, const Influence& influence);

// The Clopper-Pearson upper limit when none of `examined` people is a case.
double UpperLimitWithNoCase(double examined);

}  // namespace caravan
