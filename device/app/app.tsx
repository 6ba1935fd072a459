/** The frame around every screen, and the choice of which to show. */
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import type { JoinedStatus, NextStop } from "../../web/generated/results";
import { CoreError, isLocked, storageFull, workerState } from "./core";
import { offeredCode } from "./invitation";
import { language, moment, t } from "./language";
import { link } from "./link";
import { type Screen, screen, show } from "./navigation";
import { keepFormEngine, update } from "./offline";
import { HistoryScreen, RowScreen } from "./screens/history";
import { Home } from "./screens/home";
import { HouseholdScreen } from "./screens/household";
import { ListingForm } from "./screens/household_listing";
import { HouseholdsScreen } from "./screens/households";
import {
  Cleared,
  Failed,
  Full,
  Interruption,
  OtherTab,
  UpdateReady,
} from "./screens/interruptions";
import { JoinScreen, NewCodeScreen } from "./screens/join";
import { More } from "./screens/more";
import { LockScreen } from "./screens/passphrase";
import { PeopleScreen } from "./screens/people";
import { PersonForm } from "./screens/person_form";
import { QuestionnaireScreen } from "./screens/questionnaire";
import {
  CorrectionForm,
  ResultForm,
  RetestForm,
  SumForm,
  UnreachableForm,
} from "./screens/recording";
import { RehearsalBanner } from "./screens/rehearsal";
import { SegmentsForm } from "./screens/segments";
import { StationScreen } from "./screens/station";
import { survey } from "./survey";

function SyncBar({ status }: { status: JoinedStatus }): JSX.Element {
  const { error } = link.use();
  return (
    <header class={status.unsynced > 0 ? "unsynced" : ""}>
      {status.role === "helper" && (
        <strong class="role">{t("sync.helper", { letter: status.letter })}</strong>
      )}
      <strong role="status">
        {status.unsynced > 0 ? t("sync.unsynced", { count: status.unsynced }) : t("sync.all")}
      </strong>
      <span>
        {error?.retryable && `${t("sync.no_link")} · `}
        {t("sync.last", { time: moment(status.last_sync) })}
      </span>
    </header>
  );
}

function Tabs({ open }: { open: Screen }): JSX.Element {
  return (
    <nav>
      {(["home", "history", "more"] as const).map((name) => (
        <button
          key={name}
          type="button"
          aria-current={open.name === name ? "page" : undefined}
          onClick={() => show({ name })}
        >
          {t(`nav.${name}`)}
        </button>
      ))}
    </nav>
  );
}

function Work({
  open,
  status,
  next,
}: {
  open: Screen;
  status: JoinedStatus;
  next: NextStop | CoreError;
}): JSX.Element {
  const waiting = update.use();
  const offered = offeredCode.use();
  const hasForms = status.forms.length > 0;
  useEffect(() => {
    if (hasForms) void keepFormEngine();
  }, [hasForms]);
  if (offered !== undefined || open.name === "new_code") return <NewCodeScreen status={status} />;
  // A form holds the stop that it was opened for. If a sync has moved the team on, the core refuses it.
  if (open.name === "result")
    return <ResultForm key={open.stop.psu} stop={open.stop} status={status} />;
  if (open.name === "sum") return <SumForm stop={open.stop} status={status} />;
  if (open.name === "unreachable") return <UnreachableForm stop={open.stop} status={status} />;
  if (open.name === "retest") return <RetestForm stop={open.stop} status={status} />;
  if (open.name === "correct")
    return <CorrectionForm key={open.stop.psu} stop={open.stop} status={status} />;
  if (open.name === "people")
    return <PeopleScreen psu={open.psu} stop={open.stop} status={status} />;
  if (open.name === "person") return <PersonForm key={open.person?.id} {...open} status={status} />;
  if (open.name === "households") return <HouseholdsScreen {...open} status={status} />;
  if (open.name === "segments") return <SegmentsForm psu={open.psu} />;
  if (open.name === "listing")
    return <ListingForm key={open.household?.id} {...open} status={status} />;
  if (open.name === "household") return <HouseholdScreen key={open.id} {...open} />;
  if (open.name === "station") return <StationScreen key={open.form} {...open} />;
  if (open.name === "questionnaire")
    return (
      <QuestionnaireScreen
        key={JSON.stringify(open.subject)}
        subject={open.subject}
        device={status.device}
      />
    );
  if (open.name === "history") return <HistoryScreen status={status} />;
  if (open.name === "row") return <RowScreen />;
  if (open.name === "more") return <More status={status} />;
  if (waiting) return <UpdateReady waiting={waiting} />;
  return <Home status={status} next={next} {...(open.name === "home" && open)} />;
}

export function App(): JSX.Element {
  const [tag, worker, known, open, full] = [
    language.use(),
    workerState.use(),
    survey.use(),
    screen.use(),
    storageFull.use(),
  ];
  useEffect(() => {
    document.documentElement.lang = tag;
    document.documentElement.dir = t("direction");
  }, [tag]);

  if (worker.kind === "other_tab")
    return (
      <main>
        <OtherTab />
      </main>
    );
  if (worker.kind === "insecure" || worker.kind === "unsupported")
    return (
      <main>
        <Interruption kind={worker.kind} />
      </main>
    );
  if (worker.kind === "failed")
    return (
      <main>
        <Failed full={worker.full} detail={worker.detail} />
      </main>
    );
  if (isLocked(known))
    return <main>{worker.kind === "cleared" ? <Cleared /> : <LockScreen />}</main>;
  if (known instanceof CoreError)
    return (
      <main>
        <Failed full={false} detail={known.message} />
      </main>
    );
  if (!known)
    return (
      <main>
        <p role="status">{t("starting")}</p>
      </main>
    );
  const { status, next } = known;
  const joined = status.joined ? status : undefined;
  const cleared = worker.kind === "cleared";
  // The work stays mounted behind the screens for full or cleared storage, and so keeps what was typed.
  return (
    <>
      {joined && <SyncBar status={joined} />}
      <main>
        {joined?.rehearsal && <RehearsalBanner />}
        {cleared ? <Cleared status={joined} /> : full && <Full status={joined} />}
        <div hidden={full || cleared}>
          {status.joined ? (
            next && <Work open={open} status={status} next={next} />
          ) : (
            <JoinScreen joining={status.joining} />
          )}
        </div>
      </main>
      {joined && !full && !cleared && <Tabs open={open} />}
    </>
  );
}
