#include "engine/simulation/epidemic.h"

#include <numeric>

#include "engine/simulation/random.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

// Table 2 of their spatial sampling paper.
struct Phase {
  double to_centre;  // m1
  double nearby;     // m2
  double meetings;   // cn
  double company;    // cp
  int infected;      // im
};
constexpr Phase kNormal = {0.10, 0.05, 5, 5, 2};
constexpr Phase kLockdown = {0.01, 0, 2, 3, 1};

enum class Health : uint8_t {
  kSusceptible,
  kExposed,
  kSymptomatic,
  kAsymptomatic,
  kRecovered,
  kDead
};

struct Agent {
  uint32_t home = 0;
  Health health = Health::kSusceptible;
  bool known = false;
  uint32_t exposed_on = 0;
  bool caught = false;  // Today. All of a day's meetings see people as they were that morning.
};

double NeighboursMean(std::span<const double> cells, uint32_t side, size_t cell) {
  double sum = 0;
  double count = 0;
  for (const auto& [there, other] : {std::pair(cell % side > 0, cell - 1),
                                     {cell % side + 1 < side, cell + 1},
                                     {cell >= side, cell - side},
                                     {cell + side < cells.size(), cell + side}}) {
    sum += there ? cells[other] : 0;
    count += there ? 1 : 0;
  }
  return sum / count;
}

class Town {
 public:
  explicit Town(const EpidemicOptions& options)
      : options_(options),
        random_(options.seed),
        cells_(options.side * options.side),
        present_(cells_.size()) {
    // The weights are (I - ρW)⁻¹ u, found by iteration.
    std::vector<double> own(cells_.size());
    for (double& value : own) value = random_.Uniform();
    std::vector<double> weights = own;
    double left = 1;
    while (left > 1e-9) {
      left *= options.rho;
      for (size_t cell = 0; cell < own.size(); ++cell)
        weights[cell] = own[cell] + options.rho * NeighboursMean(weights, options.side, cell);
    }
    std::partial_sum(weights.begin(), weights.end(), weights.begin());
    for (uint32_t person = 0; person < options.people; ++person) {
      const auto home =
          std::upper_bound(weights.begin(), weights.end() - 1, random_.Uniform() * weights.back());
      agents_.push_back({static_cast<uint32_t>(home - weights.begin()),
                         person < options.first_cases ? Health::kExposed : Health::kSusceptible,
                         false, 1});
      ++cells_[agents_.back().home].population;
    }
  }

  EpidemicDay Live(uint32_t day) {
    const Phase& phase = day < options_.lockdown ? kNormal : kLockdown;
    for (std::vector<Agent*>& crowd : present_) crowd.clear();
    for (Agent& agent : agents_) {
      if (agent.health != Health::kSymptomatic && agent.health != Health::kDead)
        present_[Travel(agent, phase)].push_back(&agent);
    }
    for (std::vector<Agent*>& crowd : present_) {
      for (auto left = static_cast<int>(random_.Poisson(phase.meetings)); left > 0; --left)
        Meet(crowd, phase);
    }
    for (Agent& agent : agents_) Progress(agent, day);
    return Count();
  }

  const std::vector<EpidemicCell>& cells() const { return cells_; }

 private:
  uint32_t Travel(const Agent& agent, const Phase& phase) {
    const double chance = random_.Uniform();
    if (chance >= phase.to_centre + phase.nearby || agent.health == Health::kRecovered)
      return agent.home;
    const auto go = [&](int64_t from) -> int64_t {
      const int64_t side = options_.side;
      if (chance < phase.to_centre) return (side - 1 + static_cast<int64_t>(random_.Below(2))) / 2;
      return std::clamp<int64_t>(from - 1 + static_cast<int64_t>(random_.Below(3)), 0, side - 1);
    };
    const int64_t column = agent.home % options_.side;
    const int64_t row = agent.home / options_.side;
    const int64_t x = go(column);
    const int64_t y = go(row);
    ++cells_[agent.home].trips;
    cells_[agent.home].distance += std::hypot(x - column, y - row);
    return static_cast<uint32_t>(y * options_.side + x);
  }

  void Meet(std::vector<Agent*>& crowd, const Phase& phase) {
    const size_t size = std::min(static_cast<size_t>(random_.Poisson(phase.company)), crowd.size());
    bool contagious = false;
    for (size_t i = 0; i < size; ++i) {
      std::swap(crowd[i], crowd[i + random_.Below(crowd.size() - i)]);
      contagious |=
          crowd[i]->health == Health::kExposed || crowd[i]->health == Health::kAsymptomatic;
      cells_[crowd[i]->home].contacts += static_cast<double>(size - 1);
    }
    int left = contagious ? phase.infected : 0;
    for (Agent* agent : std::span(crowd).first(size)) {
      if (agent->health == Health::kSusceptible && left-- > 0) agent->caught = true;
    }
  }

  void Progress(Agent& agent, uint32_t day) {
    if (std::exchange(agent.caught, false)) {
      agent.health = Health::kExposed;
      agent.exposed_on = day;
    } else if (agent.health == Health::kExposed && day == agent.exposed_on + 4) {
      agent.known = random_.Chance(0.25);
      agent.health = agent.known ? Health::kSymptomatic : Health::kAsymptomatic;
      const double found =
          random_.Uniform();  // Always drawn, so that screening changes nothing else.
      if (!options_.uneven_screening) return;
      const bool right = 2 * (agent.home % options_.side) >= options_.side;
      const bool top = 2 * (agent.home / options_.side) >= options_.side;
      agent.known =
          right == top ? agent.known && found < 0.2 : agent.known || found < (top ? 0.8 : 0.5);
    } else if (agent.health != Health::kSusceptible && day == agent.exposed_on + 17) {
      const bool dies = agent.health == Health::kSymptomatic && random_.Chance(0.15);
      agent.health = dies ? Health::kDead : Health::kRecovered;
      agent.known = false;
    }
  }

  EpidemicDay Count() {
    EpidemicDay day;
    std::vector<double> cases(cells_.size());
    std::vector<double> known(cells_.size());
    for (const Agent& agent : agents_) {
      ++day.people[static_cast<size_t>(agent.health)];
      cases[agent.home] +=
          agent.health == Health::kSymptomatic || agent.health == Health::kAsymptomatic ? 1 : 0;
      known[agent.home] += agent.known ? 1 : 0;
    }
    for (size_t cell = 0; cell < cells_.size(); ++cell)
      std::tie(cells_[cell].cases, cells_[cell].known_cases) = std::pair(cases[cell], known[cell]);
    day.moran_cases = MoransI(cases, options_.side);
    day.moran_known = MoransI(known, options_.side);
    return day;
  }

  EpidemicOptions options_;
  Random random_;
  std::vector<EpidemicCell> cells_;
  std::vector<std::vector<Agent*>> present_;
  std::vector<Agent> agents_;
};

}  // namespace

double MoransI(std::span<const double> cells, uint32_t side) {
  const double mean =
      std::accumulate(cells.begin(), cells.end(), 0.0) / static_cast<double>(cells.size());
  double together = 0;
  double squares = 0;
  for (size_t cell = 0; cell < cells.size(); ++cell) {
    together += (cells[cell] - mean) * (NeighboursMean(cells, side, cell) - mean);
    squares += (cells[cell] - mean) * (cells[cell] - mean);
  }
  return squares > 0 ? together / squares : 0;
}

absl::StatusOr<Epidemic> RunEpidemic(const EpidemicOptions& options) {
  if (options.side < 2 || options.side > 1000) return Invalid("give --side from 2 to 1000");
  if (options.people > 20'000'000) return Invalid("give --people up to 20,000,000");
  if (options.first_cases > options.people)
    return Invalid("--first-cases cannot be more than --people");
  if (!(options.rho >= 0 && options.rho <= 0.99)) return Invalid("give --rho from 0 to 0.99");
  if (options.days < 1 || options.days > 1000) return Invalid("give --day from 1 to 1000");
  Town town(options);
  Epidemic epidemic;
  for (uint32_t day = 1; day <= options.days; ++day) epidemic.days.push_back(town.Live(day));
  epidemic.cells = town.cells();
  return epidemic;
}

}  // namespace caravan
