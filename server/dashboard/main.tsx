/** The frame around every page, and the choice of which to show. */
import "./style.css";

import { type JSX, render } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";

import type { EstimateResult, Overview, Pulse, SurveyNames } from "../../web/generated/results";
import { language } from "../../web/language/language";
import { LanguageMenu } from "../../web/language/menu";
import { nameOf } from "../../web/language/messages";
import { t } from "../../web/language/text";
import { Adjusted } from "./adjustments";
import { ask, floatsOf } from "./api";
import { LiveContext, useAnswer, usePulse } from "./live";
import { rememberNames } from "./names";
import { DataPage } from "./pages/data";
import { ForecastPage, MatrixPage } from "./pages/draws";
import { EstimatesPage } from "./pages/estimates";
import { FrozenPlanPage } from "./pages/frozen_plan";
import { LoginPage } from "./pages/login";
import { ModelledMapPage } from "./pages/modelled_map";
import { MonitoringPage } from "./pages/monitoring";
import { OverviewPage } from "./pages/overview";
import { PlanningPage } from "./pages/planning";
import { RecordsPage } from "./pages/records";
import { RehearsalBanner } from "./pages/rehearsal";
import { SettingsPage } from "./pages/settings";
import { TabletsPage } from "./pages/tablets";
import { ActionButton, Problem } from "./parts";

const pageTitles = (): Record<string, string> => ({
  plan: t("Plan"),
  overview: t("Overview"),
  monitoring: t("Monitoring"),
  records: t("Records"),
  estimates: t("Estimates"),
  map: t("Map"),
  matrix: t("Matrix"),
  forecast: t("Forecast"),
  tablets: t("Tablets"),
  data: t("Data"),
  settings: t("Settings"),
});

function pagesFor({ role, survey, has_matrix, has_positions }: Pulse): string[] {
  const coordinator = role === "coordinator";
  if (survey === null) return [coordinator ? "plan" : "overview", "settings"];
  const draws = has_matrix ? ["matrix", ...(coordinator ? ["forecast"] : [])] : [];
  return [
    "overview",
    "monitoring",
    "records",
    "estimates",
    ...(has_positions ? ["map"] : []),
    ...draws,
    ...(coordinator ? ["tablets"] : []),
    "data",
    "plan",
    "settings",
  ];
}

function SurveyPage({ page }: { page: string }): JSX.Element {
  // The points never change, so once they have come they are not asked for again.
  const encoded = useRef<string>();
  const { answer: overview, error } = useAnswer<Overview>(
    "overview",
    {},
    { points: encoded.current === undefined },
  );
  encoded.current ??= overview?.points;
  const points = useMemo(() => floatsOf(encoded.current ?? ""), [encoded.current]);
  rememberNames(useAnswer<SurveyNames>("names").answer);
  const [adjustments, adjust] = useState<object>();
  if (page === "settings") return <SettingsPage spend={overview?.status.spend} />;
  if (page === "plan") return <FrozenPlanPage />;
  if (page === "map") return <ModelledMapPage />;
  if (page === "matrix") return <MatrixPage />;
  if (page === "forecast") return <ForecastPage />;
  if (!overview) return error ? <Problem error={error} /> : <p role="status">{t("Loading…")}</p>;
  if (page === "monitoring") return <MonitoringPage overview={overview} />;
  if (page === "records") return <RecordsPage overview={overview} />;
  if (page === "tablets") return <TabletsPage teams={overview.status.teams} />;
  if (page === "data")
    return (
      <DataPage
        households={overview.estimate.households !== undefined}
        adjustments={adjustments}
        hash={overview.status.plan_hash}
      />
    );
  const show = (estimate: EstimateResult): JSX.Element =>
    page === "estimates" ? (
      <EstimatesPage estimate={estimate} adjust={adjust} />
    ) : (
      <OverviewPage overview={{ ...overview, estimate }} points={points} />
    );
  return adjustments ? (
    <Adjusted adjustments={adjustments} adjust={adjust}>
      {show}
    </Adjusted>
  ) : (
    show(overview.estimate)
  );
}

function UnplannedPage({ page }: { page: string }): JSX.Element {
  if (page === "settings") return <SettingsPage />;
  return page === "plan" ? (
    <PlanningPage />
  ) : (
    <p class="notice good">{t("A coordinator has yet to plan this survey.")}</p>
  );
}

function Dashboard(): JSX.Element {
  language.use();
  const live = usePulse();
  const [hash, setHash] = useState(location.hash);
  useEffect(() => addEventListener("hashchange", () => setHash(location.hash)), []);
  const { pulse, trouble } = live;
  const token = /^#setup=(\w+)/.exec(hash)?.[1];
  if (token || pulse === null)
    return (
      <LiveContext.Provider value={live}>
        <LoginPage token={token} />
      </LiveContext.Provider>
    );
  if (!pulse)
    return (
      <main>
        <Problem error={trouble} />
      </main>
    );
  const pages = pagesFor(pulse);
  const page = pages.find((name) => `#${name}` === hash.split("/")[0]) ?? pages[0] ?? "";
  return (
    <LiveContext.Provider value={live}>
      <header>
        <h1>{pulse.survey ?? t("A new survey")}</h1>
        <div class="account">
          <LanguageMenu /> {pulse.name} ({nameOf("role", pulse.role)}){" "}
          <ActionButton act={() => ask("logout")}>{t("Log out")}</ActionButton>
        </div>
        <nav>
          {pages.map((name) => (
            <a key={name} href={`#${name}`} aria-current={name === page ? "page" : undefined}>
              {pageTitles()[name]}
            </a>
          ))}
        </nav>
      </header>
      <main>
        <RehearsalBanner />
        {trouble && (
          <Problem
            error={t("{trouble}, so this page may be out of date", { trouble: trouble.message })}
          />
        )}
        {pulse.survey === null ? (
          <UnplannedPage page={page} />
        ) : (
          <SurveyPage key={pulse.name} page={page} />
        )}
      </main>
    </LiveContext.Provider>
  );
}

render(<Dashboard />, document.body);
