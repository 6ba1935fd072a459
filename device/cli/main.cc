// caravan-device: the device core on a command line.

#include "absl/functional/bind_front.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "device/cli/grpc_link.h"
#include "device/cli/passphrase.h"
#include "device/cli/wording.h"
#include "device/core/tablet.h"
#include "engine/journal/people/person_fields.h"
#include "engine/journal/sync/bundle.h"
#include "engine/journal/sync/invitation.h"
#include "engine/support/files.h"
#include "engine/support/program.h"
#include "engine/support/status.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

const Warnings& DoubtsOf(const CloseResult& result) { return result.check.warnings; }
const Warnings& DoubtsOf(const CorrectionResult& result) { return result.check.warnings; }
const Warnings& DoubtsOf(const PersonResult& result) { return result.warnings; }
const Warnings& DoubtsOf(const HouseholdResult& result) { return result.warnings; }

struct SyncedStatus {
  Inline<JoinedStatus> status;
  uint64_t sent = 0, received = 0;
  CARAVAN_JSON_FIELDS(SyncedStatus, status, sent, received)
};

class DeviceProgram {
 public:
  DeviceProgram() {
    program_.app().add_option("TABLET.db", path_, "The tablet's store");
    AddLinkCommands();
    AddRouteCommands();
    AddPeopleCommands();
    AddHouseholdCommands();
    AddFormCommands();
    AddClusterCommands();
    AddFileCommands();
  }

  int Run(int argc, char** argv) { return program_.Run(argc, argv); }

 private:
  void AddLinkCommands() {
    CLI::App& join = Add("join", "Enrol with the coordinator's code and download the team's legs",
                         "join caravan1_...", [this] { return Join(); });
    TextOption(join, "CODE", "code", "The code, or the link that holds it");
    CLI::App& sync =
        Add("sync", "Exchange records with the server", "sync", [this] { return Sync(); });
    for (CLI::App* command : {&join, &sync}) {
      command->add_option("--server", server_, "Where the server is now; kept once it answers")
          ->type_name("HOST:PORT");
    }
  }

  void AddRouteCommands() {
    Add("next", "Say where to go and why", "next", [this] { return Perform("next", NextText); });
    CLI::App& close =
        Add("close",
            "Record the current stop's counts, or with none add up its people, and draw the next",
            "close 0412 --examined 640 --positive 3", [this] { return Save("close", ClosedText); });
    CLI::App& correct = Add("correct", "Change the counts of a closed PSU; the route stays",
                            "correct 0412 --examined 640 --positive 4 --why \"late culture\"",
                            [this] { return Save("correct", CorrectedText); });
    CLI::App& unreachable = Add("unreachable", "Record that the current stop cannot be reached",
                                "unreachable 0412 --why \"bridge washed out\"",
                                [this] { return Perform("unreachable", ClosedText); });
    for (CLI::App* command : {&close, &correct, &unreachable}) {
      TextOption(*command, "PSU", "psu", "The PSU's id");
    }
    for (CLI::App* command : {&close, &correct}) {
      CountOption(*command, "examined", "People examined")->required(command == &correct);
      CountOption(*command, "positive", "Confirmed cases among them")
          ->required(command == &correct);
      CountOption(*command, "eligible", "People found eligible, examined or not");
      CountOption(*command, "pending", "People whose result is not back yet");
    }
    CountOption(close, "trigger",
                "The count that decides if the PSU is hot; by default --positive");
    for (CLI::App* command : {&correct, &unreachable}) {
      TextOption(*command, "--why", "why", "The reason, in a few words");
    }
    FlagOption(close, "--despite-people", "despite_people",
               "Use these counts although people are recorded, whose list is incomplete");
    ContactsOption(close);
    ContactsOption(correct);
    WordOption(unreachable, "--kind", "kind", kUnreachableKinds,
               "Where each unit is a person: why they could not be tested");
    Add("status", "Show progress, and what is not synced yet", "status",
        [this] { return Status(); });
    Add("history", "List the stops so far", "history",
        [this] { return Perform("history", HistoryText); });
  }

  void AddPeopleCommands() {
    CLI::App& person = Add(
        "person", "Record one person, whether or not they took part. No name is stored",
        "person 0412 --id 0412-0173 --sex female --age 34 --screening positive --specimen S-5521",
        [this] { return Save("person", PersonText); });
    for (const PersonField& field : PersonFields()) FieldOption(person, field);
    FlagOption(person, "--edit", "edit", "Change the fields given; the rest stay");
    FlagOption(person, "--remove", "remove", "Withdraw a person entered by mistake");
    ListOption(person, "--clear", "clear", "With --edit: fields to empty, such as age");
    ListOption(person, "--add-specimen", "add_specimens", "Further specimens of this person");
    ListOption(person, "--drop-specimen", "drop_specimens", "Specimens that are not theirs");
    TextOption(person, "--new-id", "new_id", "With --edit: their right id")->required(false);
    CLI::App& settle =
        Add("settle", "Choose between the values that two tablets entered for a person",
            "settle 0412 --id 0412-0173 --field age --value 34",
            [this] { return Save("settle", PersonText); });
    TextOption(settle, "PSU", "psu", "The PSU's id");
    TextOption(settle, "--id", "id", "The person's id");
    TextOption(settle, "--field", "field", "The field, as `people` names it")->required(false);
    TextOption(settle, "--value", "value", "The value that is right")->required(false);
    CountOption(settle, "version",
                "Or, where two people got one id: the one who is to get a new id");
    TextOption(settle, "--new-id", "new_id", "The new id, for the person named by --version")
        ->required(false);
    TextOption(Add("people", "List a PSU's people, their sum, and the helpers heard from", "people",
                   [this] { return Perform("people", PeopleText); }),
               "PSU", "psu", "By default the current stop")
        ->required(false);
    CLI::App& sample = Add("sample",
                           "Draw the people or the households from those listed, or one member of "
                           "a household. Each can be done only once",
                           "sample 0412", [this] { return Sample(); });
    TextOption(sample, "PSU", "psu", "The current stop");
    CountOption(sample, "segment", "Draw the households of this segment alone");
    TextOption(sample, "--household", "household", "Draw one of its eligible members")
        ->required(false);
  }

  void AddHouseholdCommands() {
    CLI::App& segments =
        Add("segments",
            "Cut a large PSU into segments, and draw those to list. It can be done only once",
            "segments 0412 --sizes 120,80,150,100",
            [this] { return Perform("segments", HouseholdsText); });
    TextOption(segments, "PSU", "psu", "The current stop");
    segments
        .add_option_function<std::vector<uint64_t>>(
            "--sizes", [this](const std::vector<uint64_t>& sizes) { arguments_["sizes"] = sizes; },
            "The rough number of households in segments 1, 2, and so on")
        ->delimiter(',')
        ->transform(WholeNumber())
        ->required();
    CLI::App& household =
        Add("household", "List one household, or record a visit to it",
            "household 0412 --segment 3 --lat -13.9612 --lon 33.7741 --landmark \"blue door\"",
            [this] { return Save("household", HouseholdText); });
    TextOption(household, "PSU", "psu", "The PSU's id");
    TextOption(household, "--id", "id", "Its id; by default this tablet's next")->required(false);
    CountOption(household, "segment", "Its segment, where several were drawn");
    NumberOption(household, "--lat", "lat", "Its latitude, in degrees");
    NumberOption(household, "--lon", "lon", "Its longitude, in degrees");
    TextOption(household, "--landmark", "landmark", "How to find the door; never a name")
        ->required(false);
    WordOption(household, "--outcome", "outcome", kOutcomeNames, "How a visit ended");
    FlagOption(household, "--edit", "edit", "Change what is given; the rest stays");
    FlagOption(household, "--remove", "remove", "Withdraw a household listed by mistake");
    CountOption(household, "version", "Where two tablets differ: the version to keep");
    TextOption(household, "--new-id", "new_id",
               "With --version: it is another household, with this id")
        ->required(false);
    CLI::App& list =
        Add("households", "List a PSU's households: done, left, and needing a second visit",
            "households", [this] { return Perform("households", HouseholdsText); });
    TextOption(list, "PSU", "psu", "By default the current stop")->required(false);
    TextOption(list, "--id", "id", "Only this household, with its members")->required(false);
  }

  void AddFormCommands() {
    CLI::App& forms =
        Add("forms", "List the questionnaires, and for whom each is still to be filled",
            "forms 0412", [this] { return Perform("forms", FormsText); });
    CLI::App& form = Add("form", "Show one person's or household's answers to a questionnaire",
                         "form 0412 --id 0412-0173 --form interview",
                         [this] { return Perform("form", FormText); });
    CLI::App& answers = Add("answers",
                            "Save a whole questionnaire. Unlike the app, it applies no relevance, "
                            "constraint or calculation",
                            "answers 0412 --id 0412-0173 --form interview --set cough=yes --set "
                            "\"episode_year[1]=2019\"",
                            [this] { return Perform("answers", AnswersText); });
    for (CLI::App* command : {&forms, &form, &answers})
      TextOption(*command, "PSU", "psu", "The PSU's id");
    for (CLI::App* command : {&form, &answers}) {
      TextOption(*command, "--id", "id", "The person's or the household's id");
      TextOption(*command, "--form", "form", "The form's id");
    }
    answers
        .add_option_function<std::vector<std::string>>(
            "--set",
            [this](const std::vector<std::string>& values) { arguments_["values"] = values; },
            "An answer. It may be repeated; a question that is left out did not apply")
        ->type_name("NAME=VALUE")
        ->allow_extra_args(false);
    FlagOption(answers, "--remove", "remove", "Withdraw answers that were entered by mistake");
    TextOption(answers, "--new-id", "new_id",
               "The right id, for answers that were saved under --id")
        ->required(false);
  }

  void AddClusterCommands() {
    CountOption(Add("list",
                    "The stops still to visit; for ACS also the networks, and who is due "
                    "for a retest",
                    "list", [this] { return Perform("list", ListText); }),
                "count", "How many units to show (200)");
    CLI::App& retest =
        Add("retest", "ACS over people: record a second test. A positive one reopens the expansion",
            "retest P-0173 --positive 1 --contacts P-0200,P-0311", [this] {
              arguments_.update({{"retest", true}, {"examined", 1}});
              return Perform("correct", CorrectedText);
            });
    TextOption(retest, "PERSON", "psu", "The person's id");
    CountOption(retest, "positive", "1 or 0")->required();
    CountOption(retest, "pending", "1 if the result is not back yet");
    ContactsOption(retest);
    CLI::App& note =
        Add("note", "Keep or show a note on how to find a unit. It never leaves this tablet",
            "note P-0173 --text \"blue door, behind the mill\"",
            [this] { return Perform("note", NoteText); });
    TextOption(note, "UNIT", "psu", "Its id");
    TextOption(note, "--text", "note", "The new note; empty to remove it")->required(false);
  }

  void FieldOption(CLI::App& command, const PersonField& field) {
    const std::string name = absl::StrReplaceAll(field.key, {{"_", "-"}});
    const std::string flag = field.number == v1::Person::kPsuFieldNumber ? "PSU" : "--" + name;
    switch (field.kind) {
      case PersonField::Kind::kText:
        TextOption(command, flag.c_str(), field.key, field.meaning)
            ->required(field.group == PersonField::Group::kIdentity);
        break;
      case PersonField::Kind::kCount:
        CountOption(command, field.key, field.meaning);
        break;
      case PersonField::Kind::kWord:
        WordOption(command, flag.c_str(), field.key, field.words, field.meaning);
        break;
      case PersonField::Kind::kFlag:
        command.add_flag_function(
            absl::StrCat(flag, ",!", name == "eligible" ? "--in" : "--not-", name),
            [this, key = field.key](int64_t count) { arguments_[key] = count > 0; }, field.meaning);
        break;
    }
  }

  void FlagOption(CLI::App& command, const char* option, const char* key, const char* help) {
    command.add_flag_callback(
        option, [this, key] { arguments_[key] = true; }, help);
  }

  void ListOption(CLI::App& command, const char* option, const char* key, const char* help) {
    command
        .add_option_function<std::string>(
            option,
            [this, key](const std::string& list) {
              arguments_[key] = Json::array();
              for (const absl::string_view item : absl::StrSplit(list, ',', absl::SkipWhitespace()))
                arguments_[key].push_back(std::string(absl::StripAsciiWhitespace(item)));
            },
            help)
        ->type_name("A,B,...");
  }

  void ContactsOption(CLI::App& command) {
    ListOption(command, "--contacts", "contacts",
               "ACS with reported neighbours: the contacts' ids");
  }

  void WordOption(CLI::App& command, const char* option, const char* key,
                  std::span<const char* const> words, const char* help) {
    TextOption(command, option, key, help)
        ->required(false)
        ->transform(
            CLI::IsMember(std::vector<std::string>(words.begin(), words.end()), CLI::ignore_case));
  }

  void AddFileCommands() {
    CLI::App& bundle = Add("bundle", "Save the journal to an encrypted file, to carry by hand",
                           "bundle -o /media/stick/team-1.bundle", [this] { return Bundle(); });
    CLI::App& hand_over = Add(
        "hand-over",
        "Without the passphrase: save a locked store's work to a file that only the server reads",
        "hand-over -o /media/stick/team-1.handover", [this] { return HandOver(); });
    for (CLI::App* command : {&bundle, &hand_over})
      command->add_option("-o,--output", file_, "The file to write")->required();
    FlagOption(bundle, "--unsynced", "unsynced", "Only what the server is not known to have");
    Add("ingest", "Read a bundle from one of the team's tablets", "ingest team-1.bundle",
        [this] { return Ingest(); })
        .add_option("FILE", file_, "The bundle")
        ->required();
  }

  CLI::App& Add(const std::string& name, const std::string& description, const std::string& example,
                std::function<absl::Status()> run) {
    return program_.Add(name, description, "caravan-device tablet.db " + example, std::move(run));
  }

  CLI::Option* TextOption(CLI::App& command, const char* option, const char* key,
                          const char* help) {
    return command
        .add_option_function<std::string>(
            option, [this, key](const std::string& text) { arguments_[key] = text; }, help)
        ->required();
  }

  CLI::Option* CountOption(CLI::App& command, const char* key, const char* help) {
    return command
        .add_option_function<uint64_t>(
            "--" + absl::StrReplaceAll(key, {{"_", "-"}}),
            [this, key](uint64_t count) { arguments_[key] = count; }, help)
        ->transform(WholeNumber());
  }

  void NumberOption(CLI::App& command, const char* option, const char* key, const char* help) {
    command.add_option_function<double>(
        option, [this, key](double number) { arguments_[key] = number; }, help);
  }

  absl::Status OpenLocked(IfAbsent if_absent) {
    if (path_.empty()) return Invalid("name the store first: caravan-device TABLET.db COMMAND");
    ASSIGN_OR_RETURN(tablet_, Tablet::Open({path_}, if_absent, &SystemEnvironment()));
    return absl::OkStatus();
  }

  absl::Status Open(IfAbsent if_absent = IfAbsent::kRefuse) {
    if (tablet_) return absl::OkStatus();
    RETURN_IF_ERROR(OpenLocked(if_absent));
    ASSIGN_OR_RETURN(const Reply state, tablet_->Do("lock_state"));
    if (!state.As<LockState>()->locked) return absl::OkStatus();
    ASSIGN_OR_RETURN(const std::string passphrase, GetPassphrase(path_));
    return tablet_->Do("unlock", {{"passphrase", passphrase}}).status();
  }

  template <typename Result>
  absl::Status Perform(const char* action, std::string (*text)(const Result&),
                       absl::string_view data = {}) {
    RETURN_IF_ERROR(Open());
    ASSIGN_OR_RETURN(const Reply reply, tablet_->Do(action, arguments_, data));
    return program_.Print(reply.json, text(*reply.As<Result>()));
  }

  // Warns of a likely slip before it saves, and at a terminal asks whether to go on.
  template <typename Result>
  absl::Status Save(const char* action, std::string (*text)(const Result&)) {
    RETURN_IF_ERROR(Open());
    Json check = arguments_;
    check["check_only"] = true;
    ASSIGN_OR_RETURN(const Reply checked, tablet_->Do(action, check));
    const Warnings& doubts = DoubtsOf(*checked.As<Result>());
    for (const Warning& doubt : doubts) Program::Warn(doubt.Text());
    if (!doubts.empty() && program_.IsInteractive() && !Program::Confirm("Save it all the same?"))
      return Refused("nothing was saved");
    return Perform(action, text);
  }

  absl::Status Sample() {
    RETURN_IF_ERROR(Open());
    ASSIGN_OR_RETURN(const Reply reply, tablet_->Do("sample", arguments_));
    const auto* people = reply.As<PeopleList>();
    return program_.Print(reply.json, people != nullptr
                                          ? PeopleText(*people)
                                          : HouseholdsText(*reply.As<HouseholdList>()));
  }

  absl::StatusOr<TabletStatus> StatusWithWarnings() {
    RETURN_IF_ERROR(Open());
    ASSIGN_OR_RETURN(const Reply reply, tablet_->Do("status"));
    const TabletStatus& status = *reply.As<TabletStatus>();
    if (const auto* joined = std::get_if<JoinedStatus>(&status)) {
      for (const std::string& warning : StatusWarnings(*joined)) Program::Warn(warning);
    }
    return status;
  }

  absl::Status Status() {
    ASSIGN_OR_RETURN(const TabletStatus status, StatusWithWarnings());
    return program_.Print(ToJson(status), StatusText(status));
  }

  absl::StatusOr<SyncedStatus> SyncWithServer() {
    TabletStore& store = tablet_->store();
    ASSIGN_OR_RETURN(v1::Invitation invitation, store.Invitation());
    if (!server_.empty()) invitation.set_server(server_);
    ASSIGN_OR_RETURN(GrpcLink link, GrpcLink::To(invitation));
    ASSIGN_OR_RETURN(const SyncProgress totals,
                     RunSync(*tablet_, absl::bind_front(&GrpcLink::Call, &link)));
    if (!server_.empty()) {
      RETURN_IF_ERROR(store.database().Write([&] { return store.MoveServer(server_); }));
    }
    ASSIGN_OR_RETURN(const TabletStatus status, StatusWithWarnings());
    // A sync that ran to its end has finished the joining too.
    return SyncedStatus{{std::get<JoinedStatus>(status)}, totals.sent, totals.received};
  }

  absl::Status Join() {
    // A mistyped code leaves no file behind.
    RETURN_IF_ERROR(DecodeInvitation(arguments_["code"].get<std::string>()).status());
    RETURN_IF_ERROR(Open(IfAbsent::kCreate));
    absl::Status joined = tablet_->Do("join", arguments_).status();
    if (CauseOf(joined) == "needs_passphrase") {
      ASSIGN_OR_RETURN(arguments_["passphrase"], GetNewPassphrase(path_));
      joined = tablet_->Do("join", arguments_).status();
    }
    RETURN_IF_ERROR(joined);
    ASSIGN_OR_RETURN(const SyncedStatus synced, SyncWithServer());
    ASSIGN_OR_RETURN(const Reply next, tablet_->Do("next"));
    return program_.Print(
        ToJson(synced),
        absl::StrCat("Joined ", synced.status.survey, " as ", synced.status.team,
                     ". No link is needed from here on.\n", NextText(*next.As<NextStop>())));
  }

  absl::Status Sync() {
    RETURN_IF_ERROR(Open());
    ASSIGN_OR_RETURN(const SyncedStatus synced, SyncWithServer());
    RETURN_IF_ERROR(program_.Print(
        ToJson(synced), absl::StrCat("Sent ", Counted(synced.sent, "record"), " and received ",
                                     synced.received, ". The server has everything.\n")));
    if (synced.status.access != v1::ACCESS_REVOKED) return absl::OkStatus();
    return absl::PermissionDeniedError("this tablet is revoked, so it receives nothing");
  }

  absl::Status Bundle() {
    RETURN_IF_ERROR(Open());
    ASSIGN_OR_RETURN(Reply bundle, tablet_->Do("bundle", arguments_));
    const bool earlier_bundle = FileStartsWith(file_, kBundleMagic);
    ASSIGN_OR_RETURN(const bool covered, earlier_bundle ? Covers(bundle.data) : false);
    RETURN_IF_ERROR(
        WriteFile(file_, covered ? IfPresent::kReplace : IfPresent::kRefuse, bundle.data));
    bundle.json["file"] = file_;
    return program_.Print(bundle.json,
                          absl::StrCat("Saved ", file_,
                                       ". The coordinator reads it with "
                                       "`caravan ingest`. The tablet keeps its own copy.\n"));
  }

  absl::Status HandOver() {
    RETURN_IF_ERROR(OpenLocked(IfAbsent::kRefuse));
    ASSIGN_OR_RETURN(const Reply file, tablet_->Do("hand_over"));
    RETURN_IF_ERROR(WriteFile(file_, IfPresent::kRefuse, file.data));
    return program_.Print({{"file", file_}},
                          absl::StrCat("Saved ", file_,
                                       ". The coordinator reads it with `caravan ingest`, and "
                                       "then invites this tablet again, under a new file name.\n"));
  }

  // Whether the bundle now at file_ holds nothing that `fresh` lacks, and so may be replaced.
  absl::StatusOr<bool> Covers(const std::string& fresh) {
    ASSIGN_OR_RETURN(const std::string earlier, ReadFile(file_, kMaxBundleBytes));
    ASSIGN_OR_RETURN(const auto enrolment, tablet_->store().Enrolment());
    return BundleCovers(fresh, earlier, enrolment->team_key());
  }

  absl::Status Ingest() {
    ASSIGN_OR_RETURN(const std::string file, ReadFile(file_, kMaxBundleBytes));
    RETURN_IF_ERROR(Perform("ingest", IngestedText, file));
    return StatusWithWarnings().status();
  }

  Program program_{"caravan-device", "A field team's tablet, on a command line. It works offline.",
                   "caravan-device tablet.db next"};
  std::string path_;
  std::string server_;
  std::string file_;
  Json arguments_ = Json::object();
  std::unique_ptr<Tablet> tablet_;
};

}  // namespace
}  // namespace caravan

int main(int argc, char** argv) { return caravan::DeviceProgram().Run(argc, argv); }
