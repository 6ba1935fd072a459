// A team's way through its legs. Tablets walk it and the server replays it with this same code.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "caravan/v1/events.pb.h"
#include "engine/journal/routes/team_plan.h"
#include "engine/journal/sync/chain.h"

namespace caravan {

class ClusterRoute;
class SequentialRoute;

struct Point {
  double x = 0;
  double y = 0;
};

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
  bool late = false;  // A person who became hot by a later positive.
};

// One decided PSU.
struct Draw {
  Stop stop;
  std::optional<size_t> visit;  // Into Route::visits(), if it was selected and has ended.
  bool waiting = false;         // Selected, and still to be visited.
};

enum class Prospect {
  kStop,      // It is, or was, a stop.
  kPossible,  // It may yet become one.
  kNever,     // It was skipped, or is not on the team's legs.
};

// What all designs share: which decisions are acceptable, and the stops that they have ended.
class Route {
 public:
  // `plan` must outlive the route. `confirmed` are units that the laboratory has found positive.
  static std::unique_ptr<Route> For(const TeamPlan* plan,
                                    const std::vector<std::string>& confirmed = {});
  virtual ~Route() = default;

  // At most one of these is not null.
  virtual const SequentialRoute* Sequential() const { return nullptr; }
  virtual const ClusterRoute* Clusters() const { return nullptr; }

  // What kind of route it is, for code that need not know its design.
  virtual bool adapts() const { return true; }     // Results can add stops.
  virtual bool any_order() const { return true; }  // The team has a list, and not one next stop.
  // The unit of the same leg whose result made this one a stop, if one did.
  virtual std::optional<size_t> BroughtInBy(const Stop& /*stop*/) const { return std::nullopt; }
  // The units of its leg that a hot stop adds as its neighbours.
  virtual std::vector<uint32_t> NeighboursOf(const Stop& /*stop*/) const { return {}; }
  // Whether stops form networks, and so lie on no path.
  virtual bool has_networks() const { return false; }

  const TeamPlan& plan() const { return *plan_; }
  const std::vector<Visit>& visits() const { return visits_; }
  absl::string_view IdOf(const Stop& stop) const { return plan_->legs[stop.leg].id(stop.psu); }
  std::optional<size_t> FindVisit(absl::string_view psu) const;
  Prospect ProspectOf(absl::string_view psu) const;

  virtual bool done() const = 0;  // No stop is open.
  virtual bool expects_wave() const { return false; }
  bool waiting() const { return done() && expects_wave(); }
  bool finished() const { return done() && !expects_wave(); }
  // Where the team is to go; nothing once done(). It changes only with the journal.
  virtual std::optional<Stop> current() const = 0;
  // The stop of that id, if it may be closed now.
  virtual std::optional<Stop> OpenStop(absl::string_view psu) const = 0;
  // The stops that may be closed now, and up to `count` of them, the current one first. A route
  // that goes by distance starts from `from`, and by default from the last stop.
  virtual size_t open_count() const { return done() ? 0 : 1; }
  std::vector<Stop> ToVisit(size_t count, std::optional<Point> from = std::nullopt) const {
    return ListOpen(count, from);
  }
  // The PSUs whose fate is settled, in route order.
  virtual void ForEachDraw(absl::FunctionRef<void(const Draw&)> visit) const = 0;

  // Fills in what follows from the plan: the leg, the probability, and whether the PSU was hot.
  void Complete(v1::Decision& decision) const;
  // Why `psu` cannot be closed now.
  absl::Status CheckOpen(const std::string& psu) const;
  // Why a decision is not one that this route can take now.
  absl::Status Check(const v1::Decision& decision) const;
  // Ends a stop and moves on. A decision that fails Check() changes nothing.
  absl::Status Apply(const v1::Decision& decision, Place event);
  // A correction that says it reopens the expansion. Other designs ignore it.
  virtual void Reopen(const v1::Correction& /*correction*/) {}

 protected:
  explicit Route(const TeamPlan* plan) : plan_(plan) {}
  Visit& VisitAt(size_t index) { return visits_[index]; }

 private:
  virtual std::vector<Stop> ListOpen(size_t count, std::optional<Point> from) const = 0;
  virtual bool MayBecomeStop(PsuIndex psu) const = 0;
  // Called once the visit is the last of visits().
  virtual void Advance(const v1::Decision& decision) = 0;

  const TeamPlan* plan_;
  std::vector<Visit> visits_;
  std::map<absl::string_view, size_t> visit_of_;
};

}  // namespace caravan
