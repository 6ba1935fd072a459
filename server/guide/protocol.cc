#include "server/guide/protocol.h"

#include "absl/strings/escaping.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/guide/saved_draft.h"
#include "server/report/design_methods.h"
#include "server/report/report_page.h"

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

absl::StatusOr<std::string> ProtocolAnnex(Survey& survey, const Language& language) {
  ASSIGN_OR_RETURN(const Protocol protocol, ProtocolOf(survey, language));
  ReportPage page(language, survey.plan());
  page.Paragraph(language.Say(
      "Annex to the protocol: the sampling plan, as it was frozen on {date}. It shows no draw.",
      {{"date", language.Date(protocol.frozen)}}));
  page.Heading(language.Say("The frozen settings"));
  for (const SettingsSection& section : protocol.settings) {
    TextRows rows = {{language.Say("Setting"), language.Say("Value")}};
    for (const PlanSetting& setting : section.settings)
      rows.push_back({setting.label, setting.value});
    page.Table(section.title, rows, "", 2);
  }
  if (!protocol.reasons.empty()) {
    page.Heading(language.Say("Why this size and this design"));
    page.List(protocol.reasons);
  }
  page.Heading(language.Say("The method, as the report will state it"));
  page.Paragraph(DesignMethods(survey.plan(), language));
  page.Heading(language.Say("The plan’s fingerprint"));
  page.Lead(
      language.Say("This hash covers the frame, the routes, the probabilities, the settings and "
                   "the secret seed. "
                   "The report repeats it, which shows that the plan was not changed."));
  page.Code(protocol.plan_hash);
  return page.Html();
}

}  // namespace caravan
