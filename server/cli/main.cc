// caravan: the coordinator's program.
#include "server/cli/commands.h"

int main(int argc, char** argv) {
  caravan::Program program(
      "caravan", "Plan, serve and estimate an adaptive prevalence survey.",
      "caravan plan villages.csv -o survey.db --design cposa --size 70 --threshold 0.005");
  caravan::AddPlanningCommands(program);
  caravan::AddFormCommand(program);
  caravan::AddSizeCommand(program);
  caravan::AddSimulateCommand(program);
  caravan::AddDrawCommand(program);
  caravan::AddServeCommand(program);
  caravan::AddDoctorCommand(program);
  caravan::AddInviteCommand(program);
  caravan::AddResultCommands(program);
  caravan::AddWaveCommands(program);
  caravan::AddMapCommand(program);
  caravan::AddTilesCommand(program);
  caravan::AddRehearsalCommand(program);
  caravan::AddCompareCommand(program);
  caravan::AddLaboratoryCommand(program);
  caravan::AddImportCommand(program);
  caravan::AddConflictCommands(program);
  caravan::AddMatrixCommand(program);
  caravan::AddAdminCommands(program);
  caravan::AddBackupCommands(program);
  caravan::AddGenerateCommand(program);
  caravan::AddStudyCommands(program);
  return program.Run(argc, argv);
}
