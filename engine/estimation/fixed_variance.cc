#include "engine/estimation/fixed_variance.h"

#include <cmath>
#include <map>
#include <numeric>

#include "engine/sampling/kd_tree.h"

namespace caravan {
namespace {

double Dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

struct Variable {
  std::vector<double> column;
  double excess = 0;

  void Remove(const Variable& along) {
    const double share = Dot(column, along.column) / Dot(along.column, along.column);
    for (size_t i = 0; i < column.size(); ++i) column[i] -= share * along.column[i];
    excess -= share * along.excess;
  }
};

// One stratum's PSUs that were left to chance, as places in the layout.
struct RandomPart {
  const FixedLayout& layout;
  std::span<const FixedTerm> terms;
  std::vector<size_t> members;
  double rate;

  const FixedLayout::Psu& first() const { return layout.psus[members[0]]; }

  // √(1 - π) x / π, so that plain least squares has the weights of Deville and Tillé 2005.
  template <typename Value>
  std::vector<double> Column(Value value) const {
    std::vector<double> column;
    column.reserve(members.size());
    for (const size_t i : members)
      column.push_back(std::sqrt(1 - terms[i].probability) * value(i) / terms[i].probability);
    return column;
  }

  // Takes from `y` its fit on π and the balancing variables, and returns how many were of use.
  // What the fit makes of the sample's imbalance is left in `y.excess`, with its sign turned.
  size_t Regress(Variable& y) const {
    std::vector<Variable> basis;
    // No more than half the PSUs go to the fit, or the residuals would show nothing.
    for (size_t v = 0; v <= first().balance.size() && 2 * (basis.size() + 1) <= members.size();
         ++v) {
      Variable x = {Column([&](size_t i) {
                      return v == 0 ? terms[i].probability : layout.psus[i].balance[v - 1];
                    }),
                    v == 0 || first().excess_balance.empty() ? 0 : first().excess_balance[v - 1]};
      const double length = Dot(x.column, x.column);
      for (const Variable& earlier : basis) x.Remove(earlier);
      if (Dot(x.column, x.column) <= 1e-18 * length) continue;
      y.Remove(basis.emplace_back(std::move(x)));
    }
    return basis.size();
  }

  // Grafström and Tillé 2013: each residual is set against the mean of `group` neighbours, itself
  // included. With two, it is the estimator of Grafström and Schelin 2014.
  double LocalSquares(const std::vector<double>& residuals, size_t group) const {
    std::vector<Spot> spots;
    std::vector<double> roots;
    for (const size_t i : members) {
      spots.push_back(layout.psus[i].spot);
      roots.push_back(std::sqrt(1 - terms[i].probability));
    }
    const KdTree tree(spots);
    std::vector<KdTree::Near> near(group);
    double squares = 0;
    for (size_t i = 0; i < members.size(); ++i) {
      double gap = 0;
      size_t others = 0;
      for (const KdTree::Near& one : tree.Nearest(spots[i], near)) {
        const uint32_t j = tree[one.slot].unit;
        if (j != i && ++others < group) gap += residuals[i] - residuals[j] * roots[i] / roots[j];
      }
      squares += gap * gap;
    }
    return squares / static_cast<double>(group * (group - 1));
  }

  void AddTo(FixedVariance& sum) const {
    if (members.size() == 1) {
      const double alone =
          Column([&](size_t i) { return terms[i].residual; })[0] + rate * first().excess_people;
      sum.variance += alone * alone;
      ++sum.lonely_strata;
      return;
    }
    Variable y = {Column([&](size_t i) { return terms[i].value; })};
    const size_t fitted = Regress(y);
    const std::vector<double>& residuals = y.column;
    // The cube method's landing. With a small sample or a skewed variable it is most of the error.
    sum.variance += y.excess * y.excess;
    if (layout.random_size) sum.variance += std::pow(rate * first().excess_people, 2);
    const auto n = static_cast<double>(members.size());
    // Differences between neighbours lose nothing to the mean.
    sum.variance +=
        layout.spread
            ? LocalSquares(residuals, fitted + 1) * n / (n - static_cast<double>(fitted - 1))
            : Dot(residuals, residuals) * n / (n - static_cast<double>(fitted));
    sum.freedom += static_cast<int>(members.size() - fitted);
  }

  // Liu et al., equation 13: v0 / r, which already holds the second stage. A PSU that was drawn
  // twice has one sample of people and not two, and the part that this hides is put back.
  void AddWithReplacement(double draws, FixedVariance& sum) const {
    if (draws == 1) {
      const FixedTerm& term = terms[members[0]];
      const double alone = term.residual / term.probability + rate * first().excess_people;
      sum.variance += alone * alone;
      ++sum.lonely_strata;
      return;
    }
    double total = 0;
    double squares = 0;
    double shared = 0;
    for (const size_t i : members) {
      const double weight = 1 / terms[i].probability;
      total += weight * terms[i].value;
      squares += layout.psus[i].squared_weights * terms[i].value * terms[i].value;
      shared += (weight * weight - layout.psus[i].squared_weights) * terms[i].within;
    }
    sum.variance += std::max(draws * (squares + shared) - total * total, 0.0) / (draws - 1);
    sum.freedom += static_cast<int>(draws) - 1;
  }
};

// The waves' errors are uncorrelated, since each wave is unbiased given those before it. So their
// variances add, and each PSU's second stage is brought up to what its whole weight gives.
FixedVariance VarianceOfWaves(const FixedLayout& layout, std::span<const FixedTerm> terms,
                              double rate) {
  FixedVariance sum;
  std::vector<FixedTerm> in_wave;
  std::map<std::pair<uint32_t, uint32_t>, std::vector<size_t>> draws;  // By wave and stratum.
  for (size_t i = 0; i < terms.size(); ++i) {
    const auto [wave, probability, share] = *layout.psus[i].wave;
    in_wave.push_back({probability, share * terms[i].value, 0, share * terms[i].residual});
    if (share == 0) continue;
    if (probability < 1) draws[{wave, layout.psus[i].stratum}].push_back(i);
    sum.freedom += probability == 1 ? 1 : 0;
    sum.variance += terms[i].within * (std::pow(terms[i].probability, -2) -
                                       (1 - probability) * std::pow(share / probability, 2));
  }
  for (auto& entry : draws) RandomPart{layout, in_wave, std::move(entry.second), rate}.AddTo(sum);
  sum.freedom += std::max(sum.lonely_strata - 1, 0);
  return sum;
}

}  // namespace

FixedVariance VarianceOf(const FixedLayout& layout, std::span<const FixedTerm> terms, double rate) {
  if (!terms.empty() && layout.psus[0].wave) return VarianceOfWaves(layout, terms, rate);
  const bool replaced = !layout.draws.empty();
  FixedVariance sum;
  std::map<uint32_t, std::vector<size_t>> strata;
  for (size_t i = 0; i < terms.size(); ++i) {
    if (replaced || terms[i].probability < 1) strata[layout.psus[i].stratum].push_back(i);
    if (!replaced) sum.variance += terms[i].within / terms[i].probability;
    sum.freedom += !replaced && terms[i].probability == 1 ? 1 : 0;
  }
  for (auto& [stratum, members] : strata) {
    const RandomPart part = {layout, terms, std::move(members), rate};
    if (replaced) {
      part.AddWithReplacement(layout.draws[stratum], sum);
    } else {
      part.AddTo(sum);
    }
  }
  // Lonely strata are in effect collapsed into one.
  sum.freedom += std::max(sum.lonely_strata - 1, 0);
  return sum;
}

}  // namespace caravan
