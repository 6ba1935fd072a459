// generate_types [--check] FILE: writes the TypeScript types of the results that the app and the
// dashboard read, or with --check fails if FILE holds anything else.

#include <fstream>
#include <iostream>
#include <sstream>

#include "device/core/action_results.h"
#include "scripts/types/guide_types.h"
#include "scripts/types/map_types.h"
#include "scripts/types/record_types.h"
#include "scripts/types/road_types.h"
#include "scripts/types/typescript.h"
#include "server/api/route_results.h"
#include "server/designs/waves/next_wave.h"
#include "server/field/case_definition.h"
#include "server/field/exchange.h"
#include "server/field/import.h"
#include "server/field/lab_report_view.h"
#include "server/field/person_conflicts.h"
#include "server/field/survey_forms.h"
#include "server/monitor/forecast.h"
#include "server/monitor/psu_history.h"
#include "server/planning/plan_form.h"
#include "server/planning/plan_summary.h"

namespace caravan {
namespace {

std::string ResultTypes() {
  TypeScript types;
  // The device core's.
  types.Alias<NextStop>("NextStop");
  types.Alias<TabletStatus>("TabletStatus");
  types.Add<TeamHistory, LegFacts, VisitList, MatrixRow, PeopleList, JoinResult, CloseResult,
            CorrectionResult, PersonResult, UnitNote, StoredDraft, SyncProgress, DeviceError,
            HouseholdList, HouseholdResult, NextIds, OpenedForm, FormList, AnswersResult,
            LockState>();
  // The routes'.
  types.Add<Pulse, Overview, Timeline, MatrixWindow, SurveyForecast, PsuHistory, DeviceList,
            QuarantineList, AuditList, AccountList, InvitationWithQr, IngestView, RulingResult,
            LabReportView, CaseDefinitionView, ConflictList, ComparisonWithPage, PlanForm,
            PlanPreview, ImportReport, AddedForm, FormsInUse, ModelledMap, DrawnWave>();
  AddMapTypes(types);
  AddGuideTypes(types);
  AddRecordTypes(types);
  AddRoadTypes(types);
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
