#include "tests/faults/simulation.h"

#include <deque>
#include <set>

#include "absl/strings/match.h"
#include "engine/support/status.h"
#include "server/field/exchange.h"
#include "server/field/rulings.h"
#include "server/store/verify.h"
#include "tests/faults/paper_forms.h"
#include "tests/support/expect.h"
#include "tests/support/field_rig.h"

namespace caravan {
namespace {

using EventSet = std::set<std::string>;  // Hashes.

absl::Status Broken(absl::string_view promise) { return absl::InternalError(promise); }

// Events by tablets. One stored twice shows as a suffix on its hash.
EventSet EventsIn(Database& database, absl::string_view server_key) {
  EventSet events;
  EXPECT_OK(
      database.ForEach("SELECT hash FROM events JOIN branches ON id = branch WHERE writer != ?",
                       {Blob{server_key}}, [&](const SqlRow& row) {
                         if (!events.insert(row.Text(0)).second)
                           events.insert(row.Text(0) + " again");
                         return absl::OkStatus();
                       }));
  return events;
}

bool Holds(const EventSet& all, const EventSet& some) {
  return std::includes(all.begin(), all.end(), some.begin(), some.end());
}

// Two seeds in turn, of which the even one is gentle.
Scenario ScenarioOf(uint64_t seed) {
  if (seed / 2 % 2 == 1) return Scenario::kCounts;
  if (seed / 2 % 4 == 0) return Scenario::kPeople;
  return seed / 8 % 2 == 0 ? Scenario::kAcsAreas : Scenario::kAcsPeople;
}

PlanOptions LockedIf(bool lock, PlanOptions options) {
  options.lock = lock;
  return options;
}

struct Device {
  std::string team;
  std::string code;
  std::unique_ptr<TestTablet> tablet;
  EventSet saved;
  std::optional<MemoryDisk::Image> backup;
  bool helper = false;
};

class FaultyRun {
 public:
  FaultyRun(uint64_t seed, PlantedBug bug, FaultCounts& counts)
      : random_(seed),
        bug_(bug),
        counts_(counts),
        forms_(ScenarioOf(seed), seed),
        server_(LockedIf(seed % 3 == 2, forms_.Options()), forms_.MakeFrame()),
        server_key_(server_.survey->key().public_key()),
        gentle_(seed % 2 == 0) {}

  absl::Status Run() {
    server_.disk.lies = bug_ == PlantedBug::kServerAcknowledgesBeforeItsDiskHas;
    for (const std::string& team : server_.survey->plan().teams()) {
      Recruit(team);
      if (forms_.scenario() == Scenario::kPeople) Recruit(team, true);
    }
    for (uint64_t steps = 40 + random_.Below(100); steps > 0; --steps) {
      server_.environment.now.unix_ms += 60'000;
      Step(devices_[random_.Below(devices_.size())]);
      RETURN_IF_ERROR(RestartTheDead());
    }
    RETURN_IF_ERROR(FinishInPeace());
    return CheckOutcome();
  }

 private:
  bool Happens(const char* what, double chance) {
    const bool happens = random_.Chance(chance);
    counts_[what] += happens ? 1 : 0;
    return happens;
  }

  void Recruit(const std::string& team, bool helper = false) {
    const absl::StatusOr<std::string> code =
        server_.Code(team, !helper, helper ? v1::ROLE_HELPER : v1::ROLE_LEAD);
    if (!code.ok()) return;
    auto tablet = std::make_unique<TestTablet>(absl::StrCat("tablet ", devices_.size()));
    if (server_.survey->plan().lock()) {
      ++counts_["locked tablet"];
      tablet->LockFor(server_);
    }
    EXPECT_OK(tablet->Do("join", {{"code", *code}}));
    tablet->disk.lies = bug_ == PlantedBug::kTabletSaysSavedBeforeItsDiskHas;
    devices_.push_back({team, *code, std::move(tablet), {}, std::nullopt, helper});
  }

  absl::StatusOr<std::string> Deliver(const std::string& path, const std::string& request) {
    // From ever new addresses, so that the limit on failures plays no part.
    absl::StatusOr<std::string> reply = server_.Link(absl::StrCat(++calls_))(path, request);
    v1::SyncResponse response;
    if (reply.ok() && absl::EndsWith(path, "Sync") && response.ParseFromString(*reply)) {
      for (const v1::EventId& id : response.stored()) {
        if (id.writer() != server_key_) acknowledged_.insert(id.hash());
      }
    }
    return reply;
  }

  absl::StatusOr<std::string> Carry(const std::string& path, const std::string& request) {
    if (Happens("request delayed", 0.08)) late_.emplace_back(path, request);
    if (Happens("request lost", request.size() > 900 ? 0.5 : 0.15))
      return absl::UnavailableError("lost");
    if (Happens("request doubled", 0.1)) Deliver(path, request).IgnoreError();
    absl::StatusOr<std::string> reply = Deliver(path, request);
    if (Happens("reply lost", 0.15)) return absl::UnavailableError("lost");
    return reply;
  }

  void Step(Device& device) {
    TestTablet& tablet = *device.tablet;
    for (MemoryDisk* disk : {&tablet.disk, &server_.disk}) {
      disk->full = Happens("disk full", 0.06);
      if (Happens("power cut", 0.06)) disk->dies_after = 1 + static_cast<int>(random_.Below(14));
    }
    if (Happens("clock jump", 0.03))
      tablet.environment.now.unix_ms += (random_.Chance(0.5) ? 999 : -1234) * kDayMs;
    const double roll = random_.Uniform();
    if (forms_.has_laboratory() && Happens("laboratory file", 0.1))
      SendResults(server_, 0.5).IgnoreError();
    if (forms_.scenario() == Scenario::kPeople && roll < 0.47 && (device.helper || roll > 0.25)) {
      if (!PaperForms::EnterSomething(tablet, random_).ok()) return;
      ++counts_[device.helper ? "entry by a helper" : "entry by a lead"];
      NoteSaved(device);
    } else if (roll < 0.40) {
      if (forms_.EnterStop(tablet).ok()) NoteSaved(device);
    } else if (roll < 0.43) {
      Recount(device);
    } else if (roll < 0.47) {
      ListSomeone(device);
    } else if (roll < 0.72) {
      tablet
          .Sync([this](const std::string& path, const std::string& request) {
            return Carry(path, request);
          })
          .IgnoreError();
    } else if (roll < 0.77) {
      const auto bundle = tablet.core->Do("bundle", {{"unsynced", random_.Chance(0.6)}});
      if (bundle.ok()) sticks_.push_back(bundle->data);
    } else if (roll < 0.88) {
      DeliverSomethingLate(tablet);
    } else {
      Upheaval(device);
    }
  }

  // A correction that changes no count, so that the run with no fault stays comparable.
  void Recount(Device& device) {
    const absl::StatusOr<Json> history = device.tablet->Do("history");
    if (!history.ok() || (*history)["stops"].empty()) return;
    const Json& stop = (*history)["stops"].back();
    const Json same = {{"psu", stop["psu"]},
                       {"examined", stop["examined"]},
                       {"positive", stop["positive"]},
                       {"pending", stop["pending"]},
                       {"why", "recount"}};
    if (device.tablet->Do("correct", same).ok()) NoteSaved(device);
  }

  // At a stop that was closed by its counts, which therefore stay the ones in force.
  void ListSomeone(Device& device) {
    const absl::StatusOr<Json> history = device.tablet->Do("history");
    if (!history.ok() || (*history)["stops"].empty()) return;
    const Json person = {{"psu", (*history)["stops"].back()["psu"]},
                         {"id", absl::StrCat(random_.Below(6))},
                         {"age", random_.Below(90)},
                         {"edit", random_.Chance(0.3)}};
    if (device.tablet->Do("person", person).ok()) NoteSaved(device);
  }

  void NoteSaved(Device& device) {
    ++counts_["event saved"];
    if (!device.tablet->disk.dead())
      device.saved.merge(EventsIn(device.tablet->core->store().database(), server_key_));
  }

  void DeliverSomethingLate(TestTablet& tablet) {
    if (!late_.empty() && Happens("request reordered", 0.5)) {
      const auto [path, request] = late_[random_.Below(late_.size())];
      Deliver(path, request).IgnoreError();
    } else if (!sticks_.empty()) {
      const std::string& stick = sticks_[random_.Below(sticks_.size())];
      if (Happens("bundle between tablets", 0.3)) {
        tablet.Do("ingest", Json::object(), stick).IgnoreError();
      } else {
        IngestFile(*server_.survey, "simulation", stick).IgnoreError();
      }
    }
  }

  void Upheaval(Device& device) {
    const double roll = random_.Uniform();
    if (roll < 0.2) {
      server_backup_ = server_.Backup();
      device.backup = device.tablet->disk.Snapshot();
    } else if (roll < 0.35 && server_backup_) {
      ++counts_["server restored"];
      Calm(server_.disk);
      server_.Restore(*server_backup_);
      acknowledged_.clear();
    } else if (roll < 0.5 && devices_.size() < (forms_.scenario() == Scenario::kPeople ? 9 : 7)) {
      ++counts_["takeover"];
      Recruit(std::string(device.team), device.helper && random_.Chance(0.5));
    } else if (roll < 0.8 && device.backup && !gentle_) {
      // The backup goes onto a second tablet, and the first lives on: nothing that was saved is
      // gone.
      ++counts_["tablet restored"];
      auto copy = std::make_unique<TestTablet>(absl::StrCat("copy ", devices_.size()));
      copy->Restore(*std::exchange(device.backup, std::nullopt));
      copy->environment.now.unix_ms += static_cast<int64_t>(devices_.size());
      devices_.push_back(
          {device.team, device.code, std::move(copy), {}, std::nullopt, device.helper});
    } else if (!gentle_) {
      const RulingRequest ruling = {
          static_cast<Verdict>(random_.Below(3)), {}, device.team, "simulation"};
      if (Rule(*server_.survey, "simulation", ruling).ok()) ++counts_["ruling"];
      const absl::StatusOr<Json> status = device.tablet->Do("status");
      if (status.ok() && status->contains("device") && Happens("revocation", 0.2)) {
        Revoke(*server_.survey, "simulation", (*status)["device"], "").IgnoreError();
      }
    }
  }

  static void Calm(MemoryDisk& disk) {
    disk.full = false;
    disk.dies_after.reset();
  }

  absl::Status RestartTheDead() {
    if (server_.disk.dead()) {
      server_.Stop();
      server_.disk.CutPower(random_);
      server_.disk.full = false;
      RETURN_IF_ERROR(server_.Start());
      if (!Holds(EventsIn(server_.survey->database(), server_key_), acknowledged_)) {
        return Broken("the server lost an event that it had acknowledged");
      }
    }
    for (Device& device : devices_) {
      TestTablet& tablet = *device.tablet;
      if (!tablet.disk.dead()) continue;
      tablet.Stop();
      tablet.disk.CutPower(random_);
      tablet.disk.full = false;
      RETURN_IF_ERROR(tablet.Start());
      if (!Holds(EventsIn(tablet.core->store().database(), server_key_), device.saved)) {
        return Broken("a tablet lost an event that it had called saved");
      }
    }
    return absl::OkStatus();
  }

  // Twice round, so that what one tablet returns to a restored server reaches the others.
  absl::Status SyncEveryone() {
    for (int round = 0; round < 2; ++round) {
      for (Device& device : devices_) {
        const absl::Status status =
            device.tablet->Sync([this](const std::string& path, const std::string& request) {
              return Deliver(path, request);
            });
        const bool never_joined = device.tablet->Status()["joined"] == false;
        if (!never_joined) RETURN_IF_ERROR(At("a sync with no fault failed", status));
      }
    }
    return absl::OkStatus();
  }

  absl::Status FinishInPeace() {
    Calm(server_.disk);
    for (Device& device : devices_) Calm(device.tablet->disk);
    RETURN_IF_ERROR(SyncEveryone());
    std::vector<Device*> leads;
    for (const std::string& team : server_.survey->plan().teams()) {
      const auto able = [&](const Device& device) {
        return device.team == team && !device.helper && device.tablet->Do("next").ok();
      };
      if (std::none_of(devices_.begin(), devices_.end(), able)) {
        Recruit(team);
        RETURN_IF_ERROR(SyncEveryone());
      }
      const auto lead = std::find_if(devices_.begin(), devices_.end(), able);
      if (lead == devices_.end()) return Broken("a team cannot go on, even with a new tablet");
      leads.push_back(&*lead);
    }
    for (bool more = true; more;) {
      for (Device* lead : leads) {
        ASSIGN_OR_RETURN(const int missing, forms_.EnterWhatIsMissing(*lead->tablet));
        if (missing > 0 && gentle_)
          return Broken("a closed stop lost a value, with no fork or revocation");
        RETURN_IF_ERROR(WalkToTheEnd(*lead->tablet));
        NoteSaved(*lead);
      }
      RETURN_IF_ERROR(SyncEveryone());
      if (!forms_.has_laboratory()) break;
      ASSIGN_OR_RETURN(more, SendResults(server_, 1));
      RETURN_IF_ERROR(SyncEveryone());
    }
    return absl::OkStatus();
  }

  absl::Status WalkToTheEnd(TestTablet& tablet) {
    absl::Status status;
    while (status.ok()) status = forms_.EnterStop(tablet);
    return absl::IsOutOfRange(status) ? absl::OkStatus() : At("a lead cannot end its stop", status);
  }

  // Whether the file changed anything.
  absl::StatusOr<bool> SendResults(TestServer& server, double chance) {
    const std::string file = forms_.LabFile(random_, chance);
    if (std::count(file.begin(), file.end(), '\n') == 1) return false;
    ASSIGN_OR_RETURN(const Json report, server.Import({NamedFile{"lab.csv", file}}));
    counts_["laboratory result"] += report["changes"].size();
    counts_["unsettled row"] += report["unmatched"].size();
    return !report["changes"].empty();
  }

  absl::Status CheckOutcome() {
    const EventSet stored = EventsIn(server_.survey->database(), server_key_);
    for (const Device& device : devices_) {
      if (!Holds(stored, device.saved)) return Broken("a saved event never reached the server");
    }
    size_t accounted = 0;
    RETURN_IF_ERROR(server_.survey->ReadTeams([&](const std::vector<TeamState>& teams) {
      for (const TeamState& team : teams) {
        for (const StopResult& stop : team.results.stops) accounted += 1 + stop.corrections;
        for (const auto& [psu, people] : team.results.people) accounted += people.records;
        for (const Uncounted& item : team.results.uncounted) {
          accounted += item.fate == Fate::kAdopted ? 0 : 1;  // An adopted one is counted above.
          ++counts_["quarantined: " + item.cause];
        }
      }
      return absl::OkStatus();
    }));
    const auto doubled = [](const std::string& hash) { return hash.size() != kHashBytes; };
    if (accounted != stored.size() || std::any_of(stored.begin(), stored.end(), doubled)) {
      return Broken("an event is not counted exactly once, or in quarantine");
    }
    ASSIGN_OR_RETURN(const Verification verification, Verify(*server_.survey));
    for (const std::string& fault : verification.faults) {
      if (!absl::StrContains(fault, "awaits a ruling")) return Broken(fault);
    }
    return CheckEstimate();
  }

  absl::Status CheckEstimate() {
    const Json estimate = server_.Estimate();
    if (estimate["complete"] != true)
      return Broken("the tablets have finished, and the server has not");
    for (const Json& team : Json(server_.Status()["teams"])) {
      for (Device& device : devices_) {
        const Json status = device.tablet->Status();
        if (device.team != team["team"] || status.value("access", "") != "in_service") continue;
        if (status["cases"] != team["cases"] || status["visited"] != team["visited"] ||
            status["done"] != true) {
          return Broken("a tablet in service and the server disagree");
        }
      }
    }
    if (estimate["unsettled_results"] != 0) return Broken("a laboratory row is still unsettled");
    TestServer calm(forms_.Options(), forms_.MakeFrame());
    for (const std::string& team : calm.survey->plan().teams()) {
      TestTablet tablet(team);
      tablet.Enrol(calm, team);
      for (bool more = true; more;) {
        RETURN_IF_ERROR(WalkToTheEnd(tablet));
        RETURN_IF_ERROR(tablet.Sync(calm.Link()));
        ASSIGN_OR_RETURN(more, forms_.has_laboratory() ? SendResults(calm, 1) : false);
        if (more) RETURN_IF_ERROR(tablet.Sync(calm.Link()));
      }
    }
    if (calm.DrawsCsv() != server_.DrawsCsv() ||
        calm.Estimate()["estimates"] != estimate["estimates"]) {
      return Broken("the estimate differs from that of a run with no fault");
    }
    return absl::OkStatus();
  }

  Random random_;
  PlantedBug bug_;
  FaultCounts& counts_;
  PaperForms forms_;
  TestServer server_;
  std::string server_key_;
  bool gentle_;  // No forks, revocations or rulings.
  std::deque<Device> devices_;
  std::optional<MemoryDisk::Image> server_backup_;
  std::vector<std::pair<std::string, std::string>> late_;
  std::vector<std::string> sticks_;
  EventSet acknowledged_;
  uint64_t calls_ = 0;
};

}  // namespace

absl::Status SimulateSurvey(uint64_t seed, PlantedBug bug, FaultCounts& counts) {
  return FaultyRun(seed, bug, counts).Run();
}

}  // namespace caravan
