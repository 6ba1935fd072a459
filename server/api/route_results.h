// The answers that only the dashboard's routes give. The others are those of the commands.
#pragma once

#include "server/admin/accounts.h"
#include "server/analysis/estimate_result.h"
#include "server/api/invitation_link.h"
#include "server/comparison/comparison_result.h"
#include "server/monitor/progress_results.h"
#include "server/monitor/survey_map.h"
#include "server/output/map_figures.h"

namespace caravan {

struct Pulse {
  std::string name;
  Word<kRankNames> role;
  std::optional<std::string> survey, design;  // Empty until there is a plan.
  bool has_matrix = false;                    // An updating matrix, and so a forecast too.
  bool has_positions = false;
  bool rehearsal = false;  // Its records are for training, and count for nothing.
  std::string version;     // It changes whenever a page may have.
  CARAVAN_JSON_FIELDS(Pulse, name, role, survey, design, has_matrix, has_positions, rehearsal,
                      version)
};

struct Overview {
  SurveyProgress status;
  EstimateResult estimate;
  MapSummary map;
  Omittable<std::string> points;  // See PointsText().
  CARAVAN_JSON_FIELDS(Overview, status, estimate, map, points)
};

struct ModelledMap {
  Inline<ModelledSummary> summary;
  std::vector<ModelledFigure> figures;
  CARAVAN_JSON_FIELDS(ModelledMap, summary, figures)
};

struct Timeline {
  std::vector<SeriesPoint> series;
  CARAVAN_JSON_FIELDS(Timeline, series)
};

// A part of one leg's updating matrix.
struct MatrixWindow {
  int legs = 0;
  std::string team;
  size_t steps = 0;
  size_t first = 0;  // The first row's step, which is also the first column's position.
  std::vector<std::string> psus;
  std::vector<std::vector<double>> rows;
  CARAVAN_JSON_FIELDS(MatrixWindow, legs, team, steps, first, psus, rows)
};

struct InvitationWithQr {
  Inline<InvitationLink> invitation;
  std::string qr;  // SVG.
  CARAVAN_JSON_FIELDS(InvitationWithQr, invitation, qr)
};

struct RulingResult {
  size_t ruled = 0;
  CARAVAN_JSON_FIELDS(RulingResult, ruled)
};

struct ComparisonWithPage {
  Inline<ComparisonResult> comparison;
  std::string page;   // HTML.
  std::string trade;  // SVG: cases against error.
  CARAVAN_JSON_FIELDS(ComparisonWithPage, comparison, page, trade)
};

}  // namespace caravan
