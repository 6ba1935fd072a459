import "./rehearsal.css";

import type { JSX } from "preact";

import { t } from "../language";

export function RehearsalBanner(): JSX.Element {
  return (
    <p class="rehearsal">
      <strong>{t("rehearsal.title")}</strong> {t("rehearsal.explained")}
    </p>
  );
}
