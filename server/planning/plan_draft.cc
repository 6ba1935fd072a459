#include "server/planning/plan_draft.h"

#include "engine/journal/sync/crypto.h"
#include "engine/support/status.h"
#include "server/designs/designs.h"
#include "server/forms/form_rules.h"
#include "server/planning/common_choices.h"
#include "server/planning/kept_roads.h"
#include "server/planning/messages.h"
#include "server/planning/recording_choices.h"

namespace caravan {

absl::StatusOr<PlanDraft> DraftDesign(const Frame& frame, const PlanOptions& options) {
  if (options.seed.empty()) return MakeError(messages::kEmptySeed);
  PlanDraft draft = {{}, FrameOrder(frame)};
  draft.warnings = options.warnings;
  if (draft.order.rows.empty()) return MakeError(messages::kNobodyInFrame);
  RETURN_IF_ERROR(SetCommonChoices(frame, options, draft.plan));
  // A fixed design keeps the known cases only beside other covariates, so that the options of an
  // earlier release still give the same plan hash.
  const bool keeps_known = !IsFixed(draft.plan.design()) || !options.covariates.empty();
  if (const double known = draft.order.Sum(frame.known_cases); keeps_known && known > 1e-9)
    draft.plan.set_people_per_known_case(draft.order.Sum(frame.population) / known);
  RETURN_IF_ERROR(FamilyOf(draft.plan).Prepare(frame, options, draft));
  RETURN_IF_ERROR(SetRoadChoices(options, draft));
  RETURN_IF_ERROR(SetRecording(options, draft.plan));
  FormLibrary forms;
  RETURN_IF_ERROR(AttachForms(options.forms, draft.plan, forms));
  // Last, since what people may be grouped by depends on the plan's units.
  ASSIGN_OR_RETURN(const v1::Analysis analysis,
                   ChoicesInForce(draft.plan, forms, options.analysis));
  if (analysis.ByteSizeLong() > 0) *draft.plan.mutable_analysis() = analysis;
  return draft;
}

absl::StatusOr<PlanDraft> DraftPlan(const Frame& frame, const PlanOptions& options) {
  ASSIGN_OR_RETURN(PlanDraft draft, DraftDesign(frame, options));
  RETURN_IF_ERROR(FamilyOf(draft.plan).DraftLegs(frame, options, draft));
  return draft;
}

SeededUniforms::SeededUniforms(absl::string_view seed, uint32_t repetition)
    : key_(Hash({"sample key", seed, LittleEndian(repetition)})) {}

double SeededUniforms::operator()() const {
  if (count_ % block_.size() == 0) KeyStream(key_, count_, block_);
  return static_cast<double>(block_[count_++ % block_.size()] >> 11) * 0x1p-53;
}

}  // namespace caravan
