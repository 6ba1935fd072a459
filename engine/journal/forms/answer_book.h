// A team's questionnaires, and the answers to them that are in force.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <tuple>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "caravan/v1/events.pb.h"
#include "caravan/v1/forms.pb.h"

namespace caravan {

// Names one version of a form in its answers. A number could not, since a server that was restored
// from a backup may give one twice.
std::string FormHash(const std::string& encoded);

// The server's events that bring an encoded form to a team.
std::vector<v1::Event> FormEvents(const std::string& encoded);

struct FormVersion {
  std::string hash;
  v1::Form form;
};

class FormLibrary {
 public:
  // One that is known already, or cannot be read, is passed over.
  void Add(const std::string& encoded);
  void Add(FormVersion version) { versions_.push_back(std::move(version)); }
  // The form is added with the last of its parts.
  void AddPart(const v1::FormPart& part);

  // Oldest first.
  const std::vector<FormVersion>& versions() const { return versions_; }
  // The latest version of each form, in the order in which the forms first came.
  std::vector<const FormVersion*> Current() const;
  // Each is null where there is none.
  const FormVersion* Latest(const std::string& id) const;
  const FormVersion* Find(const std::string& hash) const;

 private:
  std::vector<FormVersion> versions_;
  std::map<std::string, std::map<uint32_t, std::string>> parts_;  // By hash, until all have come.
};

struct FilledForm {
  std::string hash;  // Of its event.
  std::string writer;
  int64_t unix_ms = 0;
  v1::Answers answers;
};

// The records of answers that no other replaces. It does not depend on the order in which they are
// added, nor on whether their person is known yet.
class AnswerBook {
 public:
  using Key = std::tuple<std::string, std::string, std::string>;  // PSU, subject and form.

  void Add(const v1::EventId& id, const v1::Event& event);

  // By hash. There are several where tablets that had not heard from each other filled the form.
  const std::vector<FilledForm>& Find(const Key& key) const;
  const std::map<Key, std::vector<FilledForm>>& all() const { return filled_; }

 private:
  std::map<Key, std::vector<FilledForm>> filled_;
  std::unordered_map<std::string, Key> keys_;  // Of those, by hash.
  std::unordered_set<std::string> replaced_;
};

}  // namespace caravan
