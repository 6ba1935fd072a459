// generate_types [--check] FILE: writes the TypeScript types of the results that the app and the
// dashboard read, or with --check fails if FILE holds anything else.

#include <fstream>
#include <iostream>
#include <sstream>

#include "device/core/action_results.h"
#include "device/core/map_actions.h"
#include "scripts/types/typescript.h"
#include "server/api/route_results.h"
#include "server/designs/waves/next_wave.h"
#include "server/field/case_definition.h"
#include "server/field/exchange.h"
#include "server/field/import.h"
#include "server/field/lab_report_view.h"
#include "server/field/person_conflicts.h"
#include "server/field/survey_forms.h"
#include "server/guide/plan_review.h"
#include "server/guide/protocol.h"
#include "server/guide/recommendation.h"
#include "server/guide/rehearsal.h"
#include "server/guide/saved_draft.h"
#include "server/maps/base_map_summary.h"
#include "server/monitor/forecast.h"
#include "server/monitor/psu_history.h"
#include "server/monitor/survey_map.h"
#include "server/planning/plan_form.h"
#include "server/planning/plan_summary.h"
#include "server/records/naming.h"
#include "server/records/psu_list.h"
#include "server/records/record_history.h"
#include "server/records/team_queries.h"

namespace caravan {
namespace {

std::string ResultTypes() {
  TypeScript types;
  // The device core's.
  types.Alias<NextStop>("NextStop");
  types.Alias<TabletStatus>("TabletStatus");
  types.Add<TeamHistory, LegFacts, VisitList, MatrixRow, PeopleList, JoinResult, CloseResult,
            CorrectionResult, PersonResult, UnitNote, StoredDraft, SyncProgress, DeviceError,
            HouseholdList, HouseholdResult, NextIds, OpenedForm, FormList, AnswersResult, LockState,
            LegPlaces, MapCall, MapPart>();
  // The routes'.
  types.Add<Pulse, Overview, Timeline, MatrixWindow, SurveyForecast, PsuHistory, DeviceList,
            QuarantineList, AuditList, AccountList, InvitationWithQr, IngestView, RulingResult,
            LabReportView, CaseDefinitionView, ConflictList, ComparisonWithPage, PlanForm,
            PlanPreview, ImportReport, AddedForm, FormsInUse, ModelledMap, DrawnWave>();
  types.Add<SavedDraft, SavedFile, Recommendation, FramePreview, PlanReview, Protocol,
            RehearsalView>();
  types.Add<PsuRows, PersonRows, HouseholdRows, SpecimenRows, PersonRecord, HouseholdRecord,
            SentQueries, SurveyNames, Monitoring, MapGeography, BaseMapSummary>();
  return "// Generated from the C++ structs by scripts/types. Do not edit: `./run format` writes "
         "it again.\n" +
         types.Text();
}

}  // namespace
}  // namespace caravan

int main(int argc, char** argv) {
  const bool check = argc == 3 && std::string(argv[1]) == "--check";
  if (argc != 2 && !check) {
    std::cerr << "usage: generate_types [--check] FILE\n";
    return 2;
  }
  const char* path = argv[argc - 1];
  const std::string text = caravan::ResultTypes();
  std::ostringstream stored;
  stored << std::ifstream(path).rdbuf();
  if (stored.str() == text) return 0;
  if (!check && std::ofstream(path) << text << std::flush) return 0;
  std::cerr << path << (check ? " is out of date; run `./run format`\n" : " cannot be written\n");
  return 1;
}
