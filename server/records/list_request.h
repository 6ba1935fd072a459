// What every list of records is asked: a search, a team, a PSU, and which page.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "engine/support/json_fields.h"
#include "server/store/team_state.h"

namespace caravan {

// Finds a text inside others, whatever their case and accents. An empty one is found in all.
class TextSearch {
 public:
  explicit TextSearch(absl::string_view wanted = "");
  bool empty() const { return wanted_.empty(); }
  bool IsIn(absl::string_view text) const;

 private:
  std::string wanted_;
};

struct ListRequest {
  TextSearch search;
  std::string team, psu;  // Ids; empty for all.
  uint64_t offset = 0;
  uint64_t count = 50;

  bool Wants(const TeamState& state) const { return team.empty() || team == state.journal->team(); }
  bool WantsPsu(absl::string_view id) const { return psu.empty() || psu == id; }
};

struct ListPage {
  uint64_t total = 0;  // The rows that match, on all pages.
  CARAVAN_JSON_FIELDS(ListPage, total)

  // Counts one more matching row, and says whether it is on the page.
  bool Takes(const ListRequest& request) {
    const uint64_t row = total++;
    return row >= request.offset && row - request.offset < request.count;
  }
};

}  // namespace caravan
