#include "engine/journal/people/person_merge.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <string_view>
#include <tuple>

#include "engine/journal/people/person_fields.h"

namespace caravan {
namespace {

template <typename List, typename Item>
bool Lists(const List& list, const Item& item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

// The records of one person, and which of them knew of which.
class EditGraph {
 public:
  explicit EditGraph(const PersonRecords& records) : records_(records), nodes_(records.size()) {
    std::map<std::string_view, size_t> by_hash;
    for (size_t i = 0; i < records.size(); ++i) by_hash[records[i]->id.hash()] = i;
    std::map<std::string_view, size_t> last_by_writer;
    for (size_t i = 0; i < records.size(); ++i) {
      Node& node = nodes_[i];
      for (const std::string& hash : PersonAt(i).supersedes()) {
        const auto parent = by_hash.find(hash);
        if (parent == by_hash.end()) {
          node.lacks_parent = true;
        } else {
          node.parents.push_back(parent->second);
          nodes_[parent->second].children.push_back(i);
        }
      }
      node.knew = node.parents;
      if (records[i]->adopted) continue;  // It may be from another branch of its writer's chain.
      const auto earlier = last_by_writer.emplace(records[i]->id.writer(), i);
      if (!earlier.second) node.knew.push_back(std::exchange(earlier.first->second, i));
    }
    for (size_t i = 0; i < records.size(); ++i) FindEntries(i);
    FindOrigins();
  }

  Recorded Merge() const {
    Recorded merged;
    std::set<size_t> rivals;
    merged.person = Resolve([](size_t) { return true; }, &merged.conflicts, &rivals);
    FieldConflict removed = {"removed", {}};
    size_t withdrawn = 0;
    for (size_t i = 0; i < nodes_.size(); ++i) {
      if (!nodes_[i].children.empty()) continue;
      merged.hashes.push_back(records_[i]->id.hash());
      removed.values.push_back({PersonAt(i).withdrawn() ? "yes" : "no", records_[i]->id.writer()});
      withdrawn += PersonAt(i).withdrawn() ? 1 : 0;
    }
    merged.person.set_withdrawn(withdrawn == merged.hashes.size());
    if (withdrawn > 0 && !merged.person.withdrawn()) merged.conflicts.push_back(std::move(removed));
    if (rivals.size() < 2) return merged;
    for (const size_t root : rivals) {
      merged.versions.push_back({records_[root]->id.writer(),
                                 Resolve([&](size_t i) { return nodes_[i].origin == root; }),
                                 Resolve([&](size_t i) { return nodes_[i].origin != root; })});
    }
    return merged;
  }

 private:
  static constexpr size_t kSeveral = SIZE_MAX;
  using Among = absl::FunctionRef<bool(size_t)>;

  struct Node {
    std::vector<size_t> parents;
    std::vector<size_t> children;
    std::vector<size_t> knew;  // Its parents, and its writer's record before it.
    bool lacks_parent = false;
    std::set<uint32_t> entered;  // Field numbers.
    size_t origin = kSeveral;    // The one first record that it descends from.
  };

  const v1::Person& PersonAt(size_t i) const { return records_[i]->event.person(); }

  void FindEntries(size_t i) {
    Node& node = nodes_[i];
    const v1::Event& event = records_[i]->event;
    const bool alone = node.parents.empty() || node.lacks_parent;
    bool result = false;
    for (const PersonField& field : PersonFields()) {
      const std::string value = field.get(event.person());
      bool entered =
          Lists(event.edit().fields(), field.number) || (alone && value != field.blank());
      if (!alone && !event.has_edit()) entered = value != field.get(PersonAt(node.parents.back()));
      if (!entered) continue;
      node.entered.insert(field.number);
      result |= field.group == PersonField::Group::kResult && value != field.blank();
    }
    for (const std::string& label : event.person().more_specimens())
      result |= SpecimenEntry(i, label).has_value();
    // A result says that the person took part, and taking part that they are eligible.
    if (result) node.entered.insert(v1::Person::kParticipationFieldNumber);
    if (node.entered.contains(v1::Person::kParticipationFieldNumber) &&
        event.person().participation() == v1::PARTICIPATION_TOOK_PART)
      node.entered.insert(v1::Person::kIneligibleFieldNumber);
  }

  // Whether a record adds a further specimen or takes it away; nothing if it does neither.
  std::optional<bool> SpecimenEntry(size_t i, const std::string& label) const {
    const Node& node = nodes_[i];
    const bool has = Lists(PersonAt(i).more_specimens(), label);
    if (has && (node.parents.empty() || node.lacks_parent)) return true;
    const auto differs = [&](size_t parent) {
      return Lists(PersonAt(parent).more_specimens(), label) != has;
    };
    const bool entered = records_[i]->event.has_edit() &&
                         std::any_of(node.parents.begin(), node.parents.end(), differs);
    return entered ? std::optional(has) : std::nullopt;
  }

  void FindOrigins() {
    std::vector<size_t> waiting(nodes_.size());
    std::vector<size_t> ready;
    for (size_t i = 0; i < nodes_.size(); ++i) {
      waiting[i] = nodes_[i].parents.size();
      if (waiting[i] == 0) ready.push_back(i);
    }
    while (!ready.empty()) {
      const size_t i = ready.back();
      ready.pop_back();
      Node& node = nodes_[i];
      node.origin = node.parents.empty() ? i : nodes_[node.parents[0]].origin;
      for (const size_t parent : node.parents) {
        if (nodes_[parent].origin != node.origin) node.origin = kSeveral;
      }
      for (const size_t child : node.children) {
        if (--waiting[child] == 0) ready.push_back(child);
      }
    }
  }

  // Of the records that `enters` names, those that no other of them knew of.
  std::vector<size_t> Latest(Among enters) const {
    std::vector<size_t> entries;
    for (size_t i = 0; i < nodes_.size(); ++i) {
      if (enters(i)) entries.push_back(i);
    }
    std::vector<bool> known(nodes_.size());
    for (std::vector<size_t> open = entries; !open.empty();) {
      const size_t i = open.back();
      open.pop_back();
      for (const size_t earlier : nodes_[i].knew) {
        if (!known[earlier]) open.push_back(earlier);
        known[earlier] = true;
      }
    }
    std::erase_if(entries, [&](size_t i) { return known[i]; });
    return entries;
  }

  // "Pending" only says that no result was known, so it gives way to one.
  void DropPendingBesideResult(std::vector<size_t>& entries) const {
    if (std::any_of(entries.begin(), entries.end(),
                    [&](size_t i) { return PersonAt(i).test() > v1::TEST_PENDING; }))
      std::erase_if(entries, [&](size_t i) { return PersonAt(i).test() == v1::TEST_PENDING; });
  }

  // Two stations' forms do not contradict each other: a person is positive if either says so.
  void DropNegativeBesidePositive(std::vector<size_t>& entries) const {
    const auto is_positive = [&](size_t i) {
      return PersonAt(i).screening() == v1::SCREENING_POSITIVE;
    };
    if (std::any_of(entries.begin(), entries.end(), is_positive))
      std::erase_if(entries,
                    [&](size_t i) { return records_[i]->event.from_answers() && !is_positive(i); });
  }

  v1::Person Resolve(Among among, std::vector<FieldConflict>* conflicts = nullptr,
                     std::set<size_t>* rivals = nullptr) const {
    v1::Person person;
    for (const PersonField& field : PersonFields()) {
      std::vector<size_t> entries =
          Latest([&](size_t i) { return among(i) && nodes_[i].entered.contains(field.number); });
      if (field.number == v1::Person::kTestFieldNumber) DropPendingBesideResult(entries);
      if (field.number == v1::Person::kScreeningFieldNumber) DropNegativeBesidePositive(entries);
      FieldConflict conflict = {field.key, {}};
      std::set<std::string> seen;
      for (const size_t i : entries) {
        const std::string value = field.get(PersonAt(i));
        field.set(person, value);
        if (seen.insert(value).second) conflict.values.push_back({value, records_[i]->id.writer()});
      }
      if (conflicts == nullptr || conflict.values.size() < 2) continue;
      conflicts->push_back(std::move(conflict));
      for (const size_t i : entries) {
        if (nodes_[i].origin != kSeveral) rivals->insert(nodes_[i].origin);
      }
    }
    ResolveSpecimens(among, person);
    // In a conflict over these, the results are kept.
    if (HasResult(person)) person.set_participation(v1::PARTICIPATION_TOOK_PART);
    if (person.participation() == v1::PARTICIPATION_TOOK_PART) person.set_ineligible(false);
    return person;
  }

  // Where one tablet adds a label and another takes it away, it stays.
  void ResolveSpecimens(Among among, v1::Person& person) const {
    std::set<std::string> labels;
    for (size_t i = 0; i < nodes_.size(); ++i)
      labels.insert(PersonAt(i).more_specimens().begin(), PersonAt(i).more_specimens().end());
    for (const std::string& label : labels) {
      const std::vector<size_t> entries =
          Latest([&](size_t i) { return among(i) && SpecimenEntry(i, label).has_value(); });
      if (std::any_of(entries.begin(), entries.end(),
                      [&](size_t i) { return *SpecimenEntry(i, label); }))
        person.add_more_specimens(label);
    }
  }

  const PersonRecords& records_;
  std::vector<Node> nodes_;
};

// Nearly every person has one record, or edits that each follow the one before.
bool IsStraightLine(const PersonRecords& records) {
  for (size_t i = 1; i < records.size(); ++i) {
    const auto& parents = records[i]->event.person().supersedes();
    if (parents.size() != 1 || parents[0] != records[i - 1]->id.hash()) return false;
  }
  return true;
}

MergedPerson MergeOne(PersonRecords records) {
  if (!IsStraightLine(records)) {
    Recorded recorded = EditGraph(records).Merge();
    return {std::move(recorded), std::move(records)};
  }
  const PeopleFold::Entry& last = *records.back();
  MergedPerson merged = {{last.event.person(), {last.id.hash()}, {}}, std::move(records)};
  merged.recorded.person.clear_supersedes();
  return merged;
}

constexpr size_t kNoRecord = SIZE_MAX;

// The sets of records that edits join, each as a rising list of places in `records`.
struct JoinedRecords {
  std::vector<size_t> firsts;
  std::vector<size_t> next;  // For each record, or kNoRecord.
};

JoinedRecords JoinByEdits(const PersonRecords& records) {
  std::unordered_multimap<std::string_view, size_t> editors;
  for (size_t i = 0; i < records.size(); ++i) {
    for (const std::string& hash : records[i]->event.person().supersedes())
      editors.emplace(hash, i);
  }
  std::vector<size_t> leader(records.size());
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](size_t i) {
    while (leader[i] != i) i = leader[i] = leader[leader[i]];
    return i;
  };
  for (size_t i = 0; i < records.size() && !editors.empty(); ++i) {
    const auto found = editors.equal_range(records[i]->id.hash());
    for (auto editor = found.first; editor != found.second; ++editor)
      leader[find(editor->second)] = find(i);
  }
  JoinedRecords joined = {std::vector(records.size(), kNoRecord),
                          std::vector<size_t>(records.size())};
  for (size_t i = records.size(); i-- > 0;)
    joined.next[i] = std::exchange(joined.firsts[find(i)], i);
  std::erase(joined.firsts, kNoRecord);
  return joined;
}

}  // namespace

void MergePeople(const PersonRecords& records, absl::FunctionRef<void(MergedPerson&)> visit) {
  const JoinedRecords joined = JoinByEdits(records);
  const auto records_from = [&](size_t first, PersonRecords& chosen) {
    chosen.clear();
    for (size_t i = first; i != kNoRecord; i = joined.next[i]) chosen.push_back(records[i]);
  };
  // A merged person is large, so only these are sorted.
  struct Set {
    std::tuple<std::string_view, std::string_view, bool> key;  // PSU, id, and withdrawn.
    size_t first;
    MergedPerson* merged;  // Null for a straight line, whose last record gives the key.
  };
  std::vector<Set> sets;
  sets.reserve(joined.firsts.size());
  std::deque<MergedPerson> branched;
  PersonRecords chosen;
  for (const size_t first : joined.firsts) {
    records_from(first, chosen);
    MergedPerson* merged =
        IsStraightLine(chosen) ? nullptr : &branched.emplace_back(MergeOne(chosen));
    const v1::Person& person =
        merged == nullptr ? chosen.back()->event.person() : merged->recorded.person;
    sets.push_back({{person.psu(), person.id(), person.withdrawn()}, first, merged});
  }
  std::stable_sort(sets.begin(), sets.end(),
                   [](const Set& a, const Set& b) { return a.key < b.key; });

  for (size_t begin = 0, end = 0; begin < sets.size(); begin = end) {
    const Set& set = sets[begin];
    while (end < sets.size() && sets[end].key == set.key) ++end;
    if (end > begin + 1) {
      std::set<size_t> places;
      for (size_t at = begin; at < end; ++at) {
        for (size_t i = sets[at].first; i != kNoRecord; i = joined.next[i]) places.insert(i);
      }
      chosen.clear();
      for (const size_t place : places) chosen.push_back(records[place]);
      MergedPerson merged = MergeOne(chosen);
      merged.recorded.person.set_psu(std::string(std::get<0>(set.key)));
      merged.recorded.person.set_id(std::string(std::get<1>(set.key)));
      visit(merged);
    } else if (set.merged != nullptr) {
      visit(*set.merged);
    } else {
      records_from(set.first, chosen);
      MergedPerson merged = MergeOne(std::move(chosen));
      visit(merged);
      chosen = std::move(merged.records);
    }
  }
}

std::vector<MergedPerson> MergePeople(const PersonRecords& records) {
  std::vector<MergedPerson> people;
  MergePeople(records, [&](MergedPerson& merged) { people.push_back(std::move(merged)); });
  return people;
}

}  // namespace caravan
