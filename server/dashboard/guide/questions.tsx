/** The steps that ask about the survey. */
import type { JSX } from "preact";

import { t } from "../../../web/language/text";
import { draft } from "./draft";
import { Input, Inputs } from "./inputs";

export function PeopleStep(): JSX.Element {
  const byHouseholds = draft.value.values.record === "households";
  return (
    <div class="questions">
      <p>{t("Leave the ages empty to survey people of every age.")}</p>
      <Inputs names={["min_age", "max_age", "eligible_sex", "eligible_if"]} />
      <Inputs names={byHouseholds ? ["record", "households"] : ["record"]} />
      <div class="fields">
        <Input
          name="invited"
          {...(byHouseholds && {
            hint: t("The eligible people whom you expect in those households"),
          })}
        />
        <Input name="participation_percent" />
      </div>
    </div>
  );
}

export function DiseaseStep(): JSX.Element {
  const choices = [
    { value: "", label: t("I do not know") },
    { value: "0.3", label: t("A little: it is much the same everywhere (k = 0.3)") },
    { value: "0.6", label: t("As tuberculosis usually does (k = 0.6)") },
    { value: "1", label: t("A lot: some areas have three times the average (k = 1)") },
    { value: "2", label: t("Most cases are in a few hot spots (k = 2)") },
  ];
  const { clustering = "" } = draft.value.values;
  if (!choices.some(({ value }) => value === clustering))
    choices.push({ value: clustering, label: `k = ${clustering}` });
  return (
    <div class="questions">
      <Input name="per_100k" />
      <Input
        name="clustering"
        label={t("How much does the prevalence differ between PSUs?")}
        hint={t(
          "Statisticians call this the clustering, k. If the frame has known cases, answer for the differences that they do not explain",
        )}
        choices={choices}
      />
    </div>
  );
}

export function SizeStep(): JSX.Element {
  const { values, files } = draft.value;
  return (
    <div class="questions">
      <Inputs names={["goal", values.goal === "funds" ? "funds" : "precision_percent"]} />
      <h3>{t("Teams")}</h3>
      <Inputs names={["teams", "roads", ...(files.roads?.length ? ["days_per_psu"] : [])]} />
      <h3>{t("Costs")}</h3>
      <p>
        {t(
          "The figures given at first are those of Kenya’s survey of 2016, in US dollars. Replace all three with your own, in one currency.",
        )}
      </p>
      <Inputs names={["cost_fixed", "cost_per_psu", "cost_per_person"]} />
    </div>
  );
}

export function ResultsStep(): JSX.Element {
  return (
    <div class="questions">
      <p>
        {t(
          "Some designs send teams to where cases are being found. They find more people to treat, but they need results while the field work goes on.",
        )}
      </p>
      <Input name="results" />
      <Input name="cases_matter" />
      <Input name="out_of_touch" />
    </div>
  );
}
