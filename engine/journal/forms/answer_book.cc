#include "engine/journal/forms/answer_book.h"

#include <algorithm>

#include "engine/journal/forms/form_limits.h"
#include "engine/journal/sync/crypto.h"

namespace caravan {

std::string FormHash(const std::string& encoded) { return Hash({"form", encoded}).substr(0, 12); }

std::vector<v1::Event> FormEvents(const std::string& encoded) {
  std::vector<v1::Event> events((encoded.size() + kFormPartBytes - 1) / kFormPartBytes);
  const std::string hash = FormHash(encoded);
  for (size_t i = 0; i < events.size(); ++i) {
    v1::FormPart& part = *events[i].mutable_form_part();
    part.set_form_hash(hash);
    part.set_part(static_cast<uint32_t>(i));
    part.set_parts(static_cast<uint32_t>(events.size()));
    part.set_data(encoded.substr(i * kFormPartBytes, kFormPartBytes));
  }
  return events;
}

void FormLibrary::Add(const std::string& encoded) {
  FormVersion version = {FormHash(encoded), {}};
  if (Find(version.hash) == nullptr && version.form.ParseFromString(encoded))
    versions_.push_back(std::move(version));
}

void FormLibrary::AddPart(const v1::FormPart& part) {
  std::map<uint32_t, std::string>& parts = parts_[part.form_hash()];
  parts[part.part()] = part.data();
  if (parts.size() < part.parts()) return;
  std::string encoded;
  for (const auto& each : parts) encoded += each.second;
  parts_.erase(part.form_hash());
  Add(encoded);
}

std::vector<const FormVersion*> FormLibrary::Current() const {
  std::vector<const FormVersion*> current;
  for (const FormVersion& version : versions_) {
    const FormVersion* latest = Latest(version.form.id());
    if (std::count(current.begin(), current.end(), latest) == 0) current.push_back(latest);
  }
  return current;
}

const FormVersion* FormLibrary::Latest(const std::string& id) const {
  const auto found = std::find_if(versions_.rbegin(), versions_.rend(),
                                  [&](const FormVersion& one) { return one.form.id() == id; });
  return found == versions_.rend() ? nullptr : &*found;
}

const FormVersion* FormLibrary::Find(const std::string& hash) const {
  const auto found = std::find_if(versions_.begin(), versions_.end(),
                                  [&](const FormVersion& one) { return one.hash == hash; });
  return found == versions_.end() ? nullptr : &*found;
}

void AnswerBook::Add(const v1::EventId& id, const v1::Event& event) {
  const v1::Answers& answers = event.answers();
  for (const std::string& hash : answers.supersedes()) {
    replaced_.insert(hash);
    const auto key = keys_.find(hash);
    if (key == keys_.end()) continue;
    const auto filled = filled_.find(key->second);
    std::erase_if(filled->second, [&](const FilledForm& one) { return one.hash == hash; });
    if (filled->second.empty()) filled_.erase(filled);
    keys_.erase(key);
  }
  if (answers.withdrawn() || replaced_.contains(id.hash())) return;
  const Key key = {answers.psu(), answers.subject(), answers.form()};
  if (!keys_.emplace(id.hash(), key).second) return;
  std::vector<FilledForm>& filled = filled_[key];
  filled.insert(std::find_if(filled.begin(), filled.end(),
                             [&](const FilledForm& one) { return one.hash > id.hash(); }),
                {id.hash(), id.writer(), event.unix_ms(), answers});
}

const std::vector<FilledForm>& AnswerBook::Find(const Key& key) const {
  static const std::vector<FilledForm> kNone;
  const auto found = filled_.find(key);
  return found == filled_.end() ? kNone : found->second;
}

}  // namespace caravan
