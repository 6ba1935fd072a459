/** The one thing that matters now: where to go, and why. */
import type { JSX } from "preact";

import { Notice, Problem, SaveFileButton, Title } from "../controls";
import { CoreError } from "../core";
import { currentFix, heading, locate, whereabouts } from "../geography";
import { offlineReady, persistent } from "../keeping";
import { metres, number, percent, t } from "../language";
import { link } from "../link";
import { show } from "../navigation";
import { type CurrentStop, type Joined, type Next, placeName } from "../views";
import { LegMap } from "./leg_map";

const COMPASS = ["n", "ne", "e", "se", "s", "sw", "w", "nw"] as const;

function Directions({ stop }: { stop: CurrentStop }): JSX.Element | null {
  const fix = stop.lat === undefined ? undefined : currentFix(whereabouts.value);
  const from = fix ?? stop.previous;
  const way = from && heading(from, stop);
  if (!way) return null;
  const values = {
    distance: way.metres
      ? metres(way.distance)
      : t("home.units", { distance: number(way.distance, { maximumSignificantDigits: 3 }) }),
    direction: t(`compass.${COMPASS[Math.round(way.bearing / 45) % 8] ?? "n"}`),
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

function Destination({ stop, size }: { stop: CurrentStop; size: number }): JSX.Element {
  const position = whereabouts.use();
  const place = `${stop.lat},${stop.lon}`;
  return (
    <>
      <p class="eyebrow">{t("home.stop", { stop: stop.stop, size })}</p>
      <Title>{placeName(stop)}</Title>
      <Directions stop={stop} />
      <p>
        {t(`why.${stop.reason}`, { chance: percent(stop.probability) })}{" "}
        {t("home.people", { count: Math.round(stop.population) })}
      </p>
      <button type="button" class="primary" onClick={() => show({ name: "result", psu: stop.psu })}>
        {t("home.enter")}
      </button>
      <div class="choices">
        {stop.lat !== undefined && (
          <a class="button" href={`geo:${place}?q=${place}`}>
            {t("home.navigate")}
          </a>
        )}
        {position === "unasked" && (
          <button type="button" onClick={locate}>
            {t("home.locate")}
          </button>
        )}
        <button type="button" onClick={() => show({ name: "unreachable", psu: stop.psu })}>
          {t("home.unreachable")}
        </button>
      </div>
      {(position === "searching" || position === "refused") && (
        <p class="detail">{t(`home.${position}`)}</p>
      )}
    </>
  );
}

function Warnings({ status }: { status: Joined }): JSX.Element {
  const { error } = link.use();
  const [ready, kept] = [offlineReady.use(), persistent.use()];
  return (
    <>
      {!ready && <Notice>{t("warn.not_offline")}</Notice>}
      {status.quarantined > 0 && (
        <Notice>{t("warn.quarantined", { count: status.quarantined })}</Notice>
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

export function Home({
  status,
  next,
  saved,
}: {
  status: Joined;
  next: Next | CoreError;
  saved?: string;
}): JSX.Element {
  const here = next instanceof CoreError || next.done ? undefined : next;
  return (
    <div class="halves">
      <div class="stack">
        {saved && <Notice kind="good">{t("home.saved", { place: saved })}</Notice>}
        {here && <Destination stop={here} size={status.size} />}
        {next instanceof CoreError && (
          <>
            <Title>{t("home.halted")}</Title>
            <Problem error={next} />
          </>
        )}
        {!here && !(next instanceof CoreError) && (
          <>
            <Title>{t("home.done")}</Title>
            <p>{t(status.unsynced > 0 ? "home.done_unsynced" : "home.done_synced")}</p>
          </>
        )}
        <Warnings status={status} />
      </div>
      <LegMap
        version={[here?.psu, status.visited, status.unreachable, status.quarantined].join()}
      />
    </div>
  );
}
