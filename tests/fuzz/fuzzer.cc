// libFuzzer targets, chosen by the environment variable CARAVAN_FUZZ. See `./run fuzz`.
// Checksums, encryption and seals would stop a fuzzer at the door, so each target also applies them
// itself, as a faulty tablet with real keys would.
#include <cmath>
#include <cstdlib>
#include <map>

#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "device/core/field_work.h"
#include "engine/journal/forms/answer_values.h"
#include "engine/journal/sync/invitation.h"
#include "engine/support/address.h"
#include "server/api/grpc_web.h"
#include "server/field/exchange.h"
#include "server/field/import.h"
#include "server/forms/read_form.h"
#include "tests/support/expect.h"
#include "tests/support/field_rig.h"
#include "tests/support/workbook.h"

namespace caravan {
namespace {

void Require(bool holds) {
  if (!holds) std::abort();
}

// A survey with one stop closed. Whatever an input does to it is rolled back.
struct Scene {
  TestServer server{TestOptions(6, 2), TestFrame(24)};
  TestTablet tablet;
  v1::EnrolResponse enrolment;

  Scene() {
    tablet.Enrol(server);
    tablet.Walk(1);
    Require(tablet.Sync(server.Link()).ok());
    enrolment = *Must(tablet.core->store().Enrolment());
  }

  void Briefly(absl::FunctionRef<void()> work) const {
    const absl::Status undone = server.survey->database().Write([&] {
      return tablet.core->store().database().Write([&] {
        work();
        return absl::CancelledError();
      });
    });
    Require(absl::IsCancelled(undone));
  }
};

Scene& TheScene() {
  static Scene scene;
  return scene;
}

void FuzzBundle(const std::string& input) {
  Scene& scene = TheScene();
  static const std::string kStart = scene.tablet.Bundle().substr(0, 17 + kNonceBytes);
  v1::Bundle bundle;
  const SigningKey key = Must(scene.tablet.core->store().Key());
  if (bundle.ParseFromString(input)) {
    for (v1::Segment& segment : *bundle.mutable_segments()) {
      if (!segment.seal().empty()) continue;
      v1::EventId& after = *segment.mutable_after();
      after.set_writer(key.public_key());
      after.set_hash(
          after.sequence() == 0
              ? Must(scene.tablet.core->store().Journal())->store().Genesis(key.public_key())
              : Hash({after.hash()}));
      std::string hash = after.hash();
      for (const std::string& event : segment.events()) hash = EventHash(hash, event);
      segment.set_seal(key.Sign("seal", hash));
    }
  }
  for (const std::string& plain : {input, bundle.SerializeAsString()}) {
    const std::string file = kStart + Encrypt(scene.enrolment.team_key(), kStart.substr(17),
                                              kStart.substr(0, 17), plain);
    scene.Briefly([&] {
      Require(!IngestFile(*scene.server.survey, "fuzzer", input).ok());
      if (IngestFile(*scene.server.survey, "fuzzer", file).ok()) scene.server.Status();
      if (scene.tablet.Do("ingest", Json::object(), file).ok()) scene.tablet.Status();
    });
  }
}

void FuzzCode(const std::string& input) {
  DecodeInvitation(input).IgnoreError();
  DecodeInvitation("caravan1_" + input).IgnoreError();
  v1::Invitation invitation;
  if (!invitation.ParseFromString(input) || input.size() > 2000) return;
  invitation.mutable_secret()->resize(kInvitationSecretBytes);
  Require(Must(DecodeInvitation(EncodeInvitation(invitation))).server() == invitation.server());
  if (const auto address = ParseAddress(invitation.server()); address.ok()) {
    Require(Must(ParseAddress(address->Text())).host == address->host);
  }
}

void FuzzGrpcWeb(const std::string& input) {
  Scene& scene = TheScene();
  WebFormatOf(input);
  for (const WebFormat format : {WebFormat::kBinary, WebFormat::kText}) {
    const absl::StatusOr<std::string> message = UnframeRequest(format, input);
    FrameResponse(format, message);
    if (!message.ok()) continue;
    v1::SyncRequest signed_in;  // Its field 1 is the credential, as in DownloadRequest.
    *signed_in.mutable_credential() = scene.enrolment.credential();
    scene.Briefly([&] {
      for (const char* method : {"Enrol", "Download", "Sync"}) {
        const std::string path = std::string("/caravan.v1.FieldService/") + method;
        FrameResponse(format, scene.server.Link()(path, signed_in.SerializeAsString() + *message));
      }
      Must(scene.tablet.core->Do("sync_start"));
      scene.tablet.Do("sync_reply", Json::object(), *message).IgnoreError();
    });
  }
}

// The input is events with 0xFF 0xFE between them. An empty PSU stands for the current one.
void FuzzReplay(const std::string& input) {
  Scene& scene = TheScene();
  scene.Briefly([&] {
    TabletStore& store = scene.tablet.core->store();
    for (const absl::string_view piece : absl::StrSplit(input, "\xFF\xFE")) {
      TeamJournal* journal = Must(store.Journal());
      const Route& route = journal->route();
      std::string payload(piece);
      v1::Event event;
      if (event.ParseFromString(payload) && event.has_decision() &&
          event.decision().psu().empty() && route.current()) {
        event.mutable_decision()->set_psu(std::string(route.IdOf(*route.current())));
        route.Complete(*event.mutable_decision());
        payload = event.SerializeAsString();
      }
      const Member& self = journal->membership().members[0];
      const std::string hash =
          EventHash(Must(journal->store().IdAt(self.key(), EndOf(self.path))).hash(), payload);
      Must(journal->store().Add(self.key(), EndOf(self.path), hash, payload, ""));
      Require(journal->store().Flush().ok());
    }
    Require(scene.tablet.Sync(scene.server.Link()).ok());
    const Json estimate = scene.server.Estimate();
    Require(estimate["cases"] == scene.tablet.Status()["cases"]);
    for (const Json& one : estimate["estimates"]) {
      for (const Json& value : one) Require(std::isfinite(value.get<double>()));
    }
    JsonText(scene.server.Quarantine());
    JsonText(Must(scene.tablet.Do("history")));
  });
}

// What reads is also planned, by a design that the input chooses.
void TryFrame(const std::string& file) {
  const absl::StatusOr<Frame> frame = ReadFrame(file, {});
  if (!frame.ok()) return;
  PlanOptions options = TestOptions(2, 1);
  options.design = kDesignNames[1 + file.size() % 11];
  options.route = file.size() % 2 == 0 ? "given" : "shortest";
  if (options.design == "acs")
    options.clusters.neighbours = frame->shapes.empty() ? "nearest:2" : "border";
  FreezePlan(*frame, options).IgnoreError();
}

void FuzzFrame(const std::string& input) {
  TryFrame(input);
  TryFrame("id,population,lat,lon,stratum\n" + input);
}

void FuzzGeoJson(const std::string& input) {
  TryFrame("{" + input);
  std::string features;
  for (const absl::string_view ring : absl::StrSplit(input, '|')) {
    absl::StrAppend(&features, features.empty() ? "" : ",", R"({"properties":{"pop":9,"id":)",
                    features.size(), R"(},"geometry":{"type":"Polygon","coordinates":[[[)",
                    absl::StrReplaceAll(ring, {{" ", "],["}}), "]]]}}");
  }
  TryFrame(R"({"features":[)" + features + "]}");
}

// libzip checks each part's sum, so the input goes inside a sound archive.
void FuzzWorkbook(const std::string& input) {
  const std::pair<std::string, std::string> parts = absl::StrSplit(input, absl::MaxSplits('|', 1));
  TryFrame(
      WorkbookOf({{"a", parts.first}}, "<si><t>id</t></si><si><t>pop</t></si>" + parts.second));
}

// What is taken must be taken again as the XForm that tablets get, with the same questions.
void TryForm(const std::string& file) {
  const absl::StatusOr<CheckedForm> read = ReadForm({"form", file});
  if (!read.ok()) return;
  JsonText(ToJson(SummariseForm(*read)));
  Require(Must(ReadForm({"again", read->form.xform()})).form.questions_size() ==
          read->form.questions_size());
}

// The input is the survey, the choices and the settings with form feeds between, each as lines of
// cells between tabs.
void FuzzXlsForm(const std::string& input) {
  std::vector<std::string> sheets = absl::StrSplit(input, '\f');
  sheets.resize(3);
  for (std::string& sheet : sheets) {
    sheet = SheetOf(
        absl::StrReplaceAll(sheet, {{"&", "&amp;"}, {"<", "&lt;"}, {",", "&#44;"}, {"\t", ","}}));
  }
  TryForm(WorkbookOf({{"survey", sheets[0]}, {"choices", sheets[1]}, {"settings", sheets[2]}}));
}

// The input is answers, one to a line; and also the bytes that a faulty tablet might have saved.
void FuzzAnswers(const std::string& input) {
  static const v1::Form kForm =
      Must(ReadForm({"form",
                     WorkbookOf({{"survey", SheetOf("type,name,label\ninteger,a,A\ndate,b,B\nbegin "
                                                    "repeat,r\nselect_multiple l,c,C\nend repeat")},
                                 {"choices", SheetOf("list_name,name,label\nl,x,X")}})}))
          .form;
  v1::Answers answers;
  answers.set_values(input);
  AnswerTexts(kForm, ValuesOf(kForm, answers));
  const absl::StatusOr<v1::AnswerValues> values =
      ParseAnswers(kForm, absl::StrSplit(input, '\n', absl::SkipEmpty()));
  if (!values.ok()) return;
  Require(Must(ParseAnswers(kForm, AnswerTexts(kForm, *values))).SerializeAsString() ==
          values->SerializeAsString());
}

// A preview does all that an import does. The input may bring its own header.
void FuzzImport(const std::string& input) {
  static TestServer* const kServer = [] {
    PlanOptions options = TestOptions(4, 2);
    options.design = "srs";
    options.take = 3;
    return new TestServer(options, TestFrame(5));
  }();
  for (const char* header :
       {"", "psu,person,sex,age,invited,took_part,specimen,test\n",
        "psu,state,examined,positive,eligible,note\n", "PARENT_KEY,KEY,test\n"}) {
    ImportRequest request;
    request.file = {"file", header + input};
    if (header[0] == 'P') request.options.parents = {"parents", "KEY,psu\n" + input};
    const absl::StatusOr<ImportReport> report = ImportRecords(*kServer->survey, "", request);
    if (!report.ok()) continue;
    Require(report->rows == report->added + report->updated + report->unchanged + report->ignored +
                                report->differing.size() + report->faulty.size());
    JsonText(ToJson(*report));
  }
}

}  // namespace
}  // namespace caravan

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const auto kTarget =
      std::map<std::string, void (*)(const std::string&)>{
          {"bundle", caravan::FuzzBundle},    {"code", caravan::FuzzCode},
          {"grpc_web", caravan::FuzzGrpcWeb}, {"replay", caravan::FuzzReplay},
          {"geojson", caravan::FuzzGeoJson},  {"workbook", caravan::FuzzWorkbook},
          {"frame", caravan::FuzzFrame},      {"import", caravan::FuzzImport},
          {"xlsform", caravan::FuzzXlsForm},  {"xform", caravan::TryForm},
          {"answers", caravan::FuzzAnswers}}
          .at(std::getenv("CARAVAN_FUZZ"));
  const google::protobuf::LogSilencer quiet;
  kTarget(std::string(data, data + size));
  return 0;
}
