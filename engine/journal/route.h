// A team's way along its legs. Tablets walk it and the server replays it with this same code.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "caravan/v1/events.pb.h"
#include "engine/journal/chain.h"
#include "engine/journal/team_plan.h"

namespace caravan {

struct Stop {
  size_t leg = 0;  // Into TeamPlan.legs.
  size_t psu = 0;  // Within that leg.
  Chance chance;
};

// A stop that has ended.
struct Visit {
  Stop stop;
  bool hot = false;
  Place event;
};

// One decided PSU.
struct Draw {
  Stop stop;
  Outcome outcome = Outcome::kSkipped;
  std::optional<size_t> visit;  // Into Route::visits(), if it was selected.
};

class Route {
 public:
  // `plan` must outlive the route.
  explicit Route(const TeamPlan* plan);

  const TeamPlan& plan() const { return *plan_; }
  // Where the team is to be; nothing once the route has ended.
  const std::optional<Stop>& current() const { return current_; }
  const std::vector<Visit>& visits() const { return visits_; }
  absl::string_view IdOf(const Stop& stop) const { return plan_->legs[stop.leg].id(stop.psu); }
  std::optional<size_t> FindVisit(absl::string_view psu) const;

  // Fills in what follows from the plan: the leg, the probability, and whether the PSU was hot.
  void Complete(v1::Decision& decision) const;
  // Why a decision is not the one that this route needs now.
  absl::Status Check(const v1::Decision& decision) const;
  // Ends the current stop and draws the next. A decision that fails Check() changes nothing.
  absl::Status Apply(const v1::Decision& decision, Place event);

  // The walk of the current leg, standing at the current stop. Requires current().
  const SequentialWalk& walk() const { return *walk_; }

  // Every PSU of the legs that have ended, and of the current leg up to its last ended stop. Going
  // further would count skipped PSUs without the stop that ends their run, and bias an estimate.
  // The walk that `visit` is given stands at that PSU.
  void ForEachDraw(absl::FunctionRef<void(const Draw&, const SequentialWalk&)> visit) const;

 private:
  void DrawNextStop();

  const TeamPlan* plan_;
  size_t leg_ = 0;
  std::optional<SequentialWalk> walk_;
  std::optional<Stop> current_;
  std::vector<Visit> visits_;
  std::map<absl::string_view, size_t> visit_of_;
};

}  // namespace caravan
