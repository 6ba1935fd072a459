/** The home screen: where to go next, and why. */
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

import type {
  CurrentStop,
  JoinedStatus,
  NextStop,
  StopView,
  VisitList,
} from "../../../web/generated/results";
import { tripText, whyText } from "../approach";
import { Notice, Problem, SaveFileButton, Title } from "../controls";
import { CoreError } from "../core";
import { compassPoint, currentFix, heading, locate, gpsPosition } from "../geography";
import { useView } from "../hooks";
import { persistent } from "../record_storage";
import { metres, number, t } from "../language";
import { link } from "../link";
import { show } from "../navigation";
import { appFiles } from "../offline";
import { mapLink } from "../platform";
import { placeName } from "../place_name";
import { ClusterLists, OtherStops, PrivateNote } from "./cluster_list";
import { Eligibility } from "./eligibility";
import { LegMap } from "./leg_map";
import { Disagreements } from "./notices";
import { OutsideWarning } from "./outside_warning";
import { Queries } from "./queries";
import { WaitingForWave } from "./waiting";

function Directions({
  stop,
}: {
  stop: StopView & Pick<CurrentStop, "previous">;
}): JSX.Element | null {
  const fix = stop.lat === undefined ? undefined : currentFix(gpsPosition.value);
  const from = fix ?? stop.previous;
  const way = from && heading(from, stop);
  if (!way) return null;
  const values = {
    distance: way.metres
      ? metres(way.distance)
      : t("home.units", { distance: number(way.distance, { maximumSignificantDigits: 3 }) }),
    direction: t(`compass.${compassPoint(way)}`),
    place: stop.previous ? placeName(stop.previous) : "",
  };
  return (
    <p class="way">
      <svg viewBox="-12 -12 24 24" aria-hidden="true">
        <path d="M0-11 8 9 0 4-8 9Z" transform={`rotate(${way.bearing})`} />
      </svg>
      {t(fix ? "home.from_you" : "home.from_previous", values)}
    </p>
  );
}

/** Lets a helper open an area that the lead has reached since they last synced. */
function AnotherArea({ name }: { name: "people" | "households" }): JSX.Element {
  const [psu, setPsu] = useState("");
  return (
    <div class="field">
      <label for="psu">{t("home.other_area")}</label>
      <div class="beside">
        <input
          id="psu"
          value={psu}
          autocomplete="off"
          onInput={({ currentTarget }) => setPsu(currentTarget.value)}
        />
        <button type="button" onClick={() => show({ name, psu: psu.trim() })}>
          {t("list.go")}
        </button>
      </div>
    </div>
  );
}

const ENTRIES = {
  result: "home.enter",
  people: "home.people_button",
  households: "home.households_button",
} as const;

/** What this tablet may record at a stop, the usual thing first. */
function entriesOf({
  role,
  recording,
  take,
  people_units,
}: JoinedStatus): (keyof typeof ENTRIES)[] {
  if (recording === "people" || recording === "households") return [recording];
  if (role === "helper") return recording === "counts" ? [] : ["people"];
  if (recording === "counts" || people_units) return ["result"];
  return take > 0 ? ["people", "result"] : ["result", "people"];
}

/** `others` stand just below the main button, so that they show without scrolling. */
function Destination({
  stop,
  status,
  others,
}: {
  stop: CurrentStop;
  status: JoinedStatus;
  others?: ComponentChildren;
}): JSX.Element {
  const position = gpsPosition.use();
  const lead = status.role === "lead";
  const [usual, other] = entriesOf(status);
  const action = (name: keyof typeof ENTRIES, primary: boolean): JSX.Element => (
    <button
      type="button"
      class={primary ? "primary" : ""}
      onClick={() => show({ name, stop, psu: stop.psu })}
    >
      {t(ENTRIES[name])}
    </button>
  );
  return (
    <>
      <p class="eyebrow">
        {stop.wave !== undefined && `${t("home.wave", { wave: stop.wave })} · `}
        {t(status.has_networks ? "home.unit" : status.any_order ? "home.stop_of" : "home.stop", {
          stop: stop.stop,
          size: status.size,
        })}
      </p>
      <Title>{placeName(stop)}</Title>
      <Directions stop={stop} />
      <OutsideWarning />
      {stop.road && stop.previous && (
        <p>
          {t("road.from", { place: placeName(stop.previous) })}{" "}
          <strong>{tripText(stop.road)}</strong>. {stop.road.rough && t("road.rough")}
        </p>
      )}
      {status.people_units ? (
        <p>{t(stop.reason === "initial" ? "why.initial" : "why.contact")}</p>
      ) : (
        <p>
          {whyText(stop)} {t("home.people", { count: Math.round(stop.population) })}{" "}
          {stop.take !== undefined && <strong>{t("home.take", { count: stop.take })}</strong>}
        </p>
      )}
      <Eligibility rule={status.eligibility} />
      {usual && action(usual, true)}
      {others}
      <div class="choices">
        {other && action(other, false)}
        {stop.lat !== undefined && (
          <a class="button" {...mapLink(stop)}>
            {t("home.navigate")}
          </a>
        )}
        {position === "unasked" && (
          <button type="button" onClick={locate}>
            {t("home.locate")}
          </button>
        )}
        {lead && (
          <button type="button" onClick={() => show({ name: "unreachable", stop })}>
            {t(status.people_units ? "home.no_test" : "home.unreachable")}
          </button>
        )}
      </div>
      {!lead && <p>{t(usual ? "home.helper" : "home.helper_idle")}</p>}
      {!lead && usual && usual !== "result" && <AnotherArea name={usual} />}
      {status.people_units && <PrivateNote key={stop.psu} psu={stop.psu} />}
      {(position === "searching" || position === "refused") && (
        <p class="detail">{t(`home.${position}`)}</p>
      )}
    </>
  );
}

function Warnings({ status }: { status: JoinedStatus }): JSX.Element {
  const { error } = link.use();
  const [files, kept] = [appFiles.use(), persistent.use()];
  return (
    <>
      <Queries queries={status.queries} />
      {(files === "missing" || files === "untrusted") && <Notice>{t("warn.not_offline")}</Notice>}
      {status.quarantined > 0 && (
        <Notice>{t("warn.quarantined", { count: status.quarantined })}</Notice>
      )}
      {status.conflict_notices.length > 0 && (
        <Notice>
          <p>{t("warn.conflicts")}</p>
          <Disagreements notices={status.conflict_notices.slice(0, 3)} />
        </Notice>
      )}
      {status.clock_is_wrong && <Notice>{t("warn.clock")}</Notice>}
      {error && !error.retryable && <Problem error={error} />}
      {status.unsynced > 0 && error && (
        <Notice>
          <p>
            {t("warn.unsynced", { count: status.unsynced })} {kept === false && t("warn.may_clear")}
          </p>
          <SaveFileButton status={status} />
        </Notice>
      )}
      {kept === false && !(status.unsynced > 0 && error) && (
        <p class="detail">{t("warn.not_persistent")}</p>
      )}
    </>
  );
}

interface HomeProps {
  status: JoinedStatus;
  next: NextStop | CoreError;
  saved?: string;
  /** The unit that the team has picked from its list. */
  chosen?: string;
}

function Layout({
  status,
  next,
  saved,
  others,
  children,
}: HomeProps & { others?: ComponentChildren; children?: ComponentChildren }): JSX.Element {
  const here = next instanceof CoreError || next.done ? undefined : next;
  if (next instanceof CoreError) {
    return (
      <div class="stack narrow">
        <Title>{t("home.halted")}</Title>
        <Problem error={next} />
        <Warnings status={status} />
      </div>
    );
  }
  return (
    <div class="halves">
      <div class="stack">
        {saved && <Notice kind="good">{t("home.saved", { place: saved })}</Notice>}
        {here ? (
          <Destination stop={here} status={status} others={others} />
        ) : status.waiting ? (
          <WaitingForWave status={status} />
        ) : (
          <>
            <Title>{t("home.done")}</Title>
            <p>
              {t(status.unsynced > 0 ? "home.done_unsynced" : "home.done_synced")}{" "}
              {status.people_units && t("home.may_reopen")}
            </p>
          </>
        )}
        <Warnings status={status} />
      </div>
      <LegMap
        version={[
          here?.psu,
          status.visited,
          status.unreachable,
          status.quarantined,
          status.hot,
        ].join()}
        at={status.any_order ? here?.psu : undefined}
      />
      {children && <div class="stack">{children}</div>}
    </div>
  );
}

function ListHome(props: HomeProps): JSX.Element | null {
  const { next, chosen } = props;
  const fix = currentFix(gpsPosition.use());
  // Rounded to about 100 m, so that the list does not reshuffle under a finger.
  const near = fix && { lat: Number(fix.lat.toFixed(3)), lon: Number(fix.lon.toFixed(3)) };
  const { view: list, error } = useView<VisitList>("list", near);
  if (!list) return error === undefined ? null : <Layout {...props} />;
  const unit = list.to_visit.find(({ psu }) => psu === chosen) ?? list.to_visit[0];
  const going = next instanceof CoreError || next.done ? undefined : next;
  return (
    <Layout
      {...props}
      next={going && unit ? { ...going, hot_source: undefined, ...unit } : next}
      others={<OtherStops list={list} shown={unit?.psu} from={fix ?? going?.previous} />}
    >
      <ClusterLists list={list} />
    </Layout>
  );
}

export function Home(props: HomeProps): JSX.Element {
  return props.status.any_order ? <ListHome {...props} /> : <Layout {...props} />;
}
