import type { JSX } from "preact";

import type {
  CountsView,
  JoinedStatus,
  MatrixRow,
  PastStop,
  TeamHistory,
} from "../../../web/generated/results";
import { Problem, Title } from "../controls";
import { useView } from "../hooks";
import { moment, percent, t } from "../language";
import { show } from "../navigation";
import { placeName } from "../place_name";

function countsText({ examined, positive, pending }: CountsView): string {
  if (examined === null || positive === null) return t("map.unreachable");
  if (examined === 1)
    return t(`result.${pending ? "pending" : positive ? "positive" : "negative"}`);
  const waiting = pending ? ` ${t("history.pending", { count: pending })}` : "";
  return t("history.counts", { count: positive, examined }) + waiting;
}

function PastStopCard({ stop, status }: { stop: PastStop; status: JoinedStatus }): JSX.Element {
  const lead = status.role === "lead";
  const list = status.recording === "households" ? "households" : "people";
  const place = placeName(stop);
  const byPeople = stop.source === "people";
  const label = t(byPeople ? `${list}.title` : "history.correct");
  return (
    <li class="card">
      <div>
        <h2>
          {stop.stop}. {place}
        </h2>
        <p>
          {countsText(stop)} {stop.hot && <span class="tag hot">{t("map.hot")}</span>}{" "}
          {stop.corrections > 0 && <span class="tag">{t("history.corrected")}</span>}
        </p>
        <p class="detail">{[moment(stop.time), stop.why].filter(Boolean).join(" · ")}</p>
      </div>
      {(lead || byPeople) && (
        <button
          type="button"
          aria-label={`${label} ${place}`}
          onClick={() => show(byPeople ? { name: list, psu: stop.psu } : { name: "correct", stop })}
        >
          {label}
        </button>
      )}
    </li>
  );
}

export function HistoryScreen({ status }: { status: JoinedStatus }): JSX.Element {
  const { view, error } = useView<TeamHistory>("history");
  const uncounted = view?.uncounted.filter(({ state }) => state !== "adopted") ?? [];
  return (
    <div class="stack narrow">
      <Title>{t("nav.history")}</Title>
      <Problem error={error} />
      {view?.stops.length === 0 && <p>{t("history.empty")}</p>}
      <ul class="stack">
        {view &&
          [...view.stops]
            .reverse()
            .map((stop) => <PastStopCard key={stop.psu} stop={stop} status={status} />)}
      </ul>
      {uncounted.length > 0 && <h2>{t("history.uncounted")}</h2>}
      <ul class="stack">
        {uncounted.map((item) => (
          <li key={item.record} class="card">
            <p>
              {item.psu} ·{" "}
              {item.person ??
                (item.kind === "household" || item.kind === "sample"
                  ? t(`history.${item.kind}`)
                  : countsText(item))}{" "}
              · {t(item.state === "waiting" ? "history.waiting" : "history.set_aside")}
            </p>
          </li>
        ))}
      </ul>
    </div>
  );
}

export function RowScreen(): JSX.Element {
  const { view, error } = useView<MatrixRow>("row");
  return (
    <div class="stack narrow">
      <Title>{t("row.title")}</Title>
      <p>{t("row.explained")}</p>
      <Problem error={error} />
      <table>
        <thead>
          <tr>
            <th>{t("row.area")}</th>
            <th>{t("row.initial")}</th>
            <th>{t("row.now")}</th>
          </tr>
        </thead>
        <tbody>
          {view?.row.map((entry) => (
            <tr key={entry.psu}>
              <td>{placeName(entry)}</td>
              <td>{percent(entry.initial_probability)}</td>
              <td>{percent(entry.probability)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {view && <p>{t("row.remaining", { count: view.remaining })}</p>}
    </div>
  );
}
