import type { JSX } from "preact";

import type { EligibilityView } from "../../../web/generated/results";
import { t } from "../language";

/** Who the plan says is eligible. */
export function Eligibility({ rule }: { rule: EligibilityView | null }): JSX.Element | null {
  if (!rule) return null;
  const { min_age, max_age, sex, condition } = rule;
  const parts = [
    sex && t(`sex.${sex}`),
    max_age !== null && t("eligible.ages", { min: min_age ?? 0, max: max_age }),
    max_age === null && min_age !== null && t("eligible.from", { min: min_age }),
    condition,
  ].filter(Boolean);
  return parts.length === 0 ? null : (
    <p class="detail">{t("eligible.rule", { rule: parts.join(" · ") })}</p>
  );
}
