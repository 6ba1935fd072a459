#include "server/guide/protocol.h"

#include "absl/strings/escaping.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/guide/saved_draft.h"

namespace caravan {

absl::StatusOr<Protocol> ProtocolOf(Survey& survey, const Language& language) {
  RETURN_IF_ERROR(survey.NeedPlan());
  ASSIGN_OR_RETURN(const int64_t frozen_ms,
                   survey.database().Integer("SELECT unix_ms FROM audit WHERE action = 'plan'"));
  ASSIGN_OR_RETURN(const std::vector<Notice> reasons, ReasonsOfPlan(survey));
  Protocol protocol;
  protocol.frozen = UtcText(frozen_ms);
  protocol.plan_hash = absl::BytesToHexString(survey.plan_hash());
  protocol.settings = DescribeSettings(survey.plan(), language);
  for (const Notice& reason : reasons) protocol.reasons.push_back(language.Word(reason));
  protocol.in_degrees = survey.plan().coordinates() == v1::COORDINATES_DEGREES;
  return protocol;
}

}  // namespace caravan
