#pragma once

#include "scripts/types/typescript.h"
#include "server/guide/plan_review.h"
#include "server/guide/protocol.h"
#include "server/guide/recommendation.h"
#include "server/guide/rehearsal.h"
#include "server/guide/saved_draft.h"

namespace caravan {

inline void AddGuideTypes(TypeScript& types) {
  types.Add<SavedDraft, SavedFile, Recommendation, FramePreview, PlanReview, Protocol,
            RehearsalView>();
}

}  // namespace caravan
