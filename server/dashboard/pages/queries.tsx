/** The coordinator's queries to the teams. */
import type { ComponentChildren, JSX } from "preact";

import type { SentQueries, SentQuery } from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { ask } from "../api";
import { useAnswer } from "../live";
import { tabletName, teamName } from "../names";
import { Card, Field, Form, Problem, usePaging } from "../parts";
import { when } from "../words";
import { RecordLink } from "./record_parts";

type Subject = Pick<SentQuery, "psu" | "household" | "person">;

function StateTag({ query }: { query: SentQuery }): JSX.Element {
  if (query.closed) return <span class="tag">{t("Closed##query")}</span>;
  if (query.deliveries.some(({ shown }) => shown))
    return <span class="tag green">{t("Delivered")}</span>;
  return <span class="tag orange">{t("Not delivered yet")}</span>;
}

function SubjectLink({ psu, household, person }: Subject): JSX.Element {
  const [view, id] = person ? ["person", person] : [household ? "household" : "psu", household];
  const titles: Record<string, string> = {
    person: t("Person {id}", { id }),
    household: t("Household {id}", { id }),
    psu: t("PSU {psu}", { psu }),
  };
  return <RecordLink {...{ view, psu, id }}>{titles[view]}</RecordLink>;
}

function QueryItem({ query }: { query: SentQuery }): JSX.Element {
  const { closed, deliveries } = query;
  const close = async (args: object): Promise<void> => {
    await ask("close_query", { query: query.query, ...args });
  };
  return (
    <li class="query stack">
      <p>
        <StateTag query={query} /> <strong>{teamName(query.team)}</strong>{" "}
        {query.psu && <SubjectLink {...query} />}
      </p>
      <blockquote>{query.text}</blockquote>
      <ul class="plain quiet">
        <li>{t("Sent by {name} on {time}.", { name: query.author, time: when(query.time) })}</li>
        {deliveries.map(({ device, time, shown }) => {
          const values = { tablet: tabletName(device), time: when(time) };
          return (
            <li key={device}>
              {shown
                ? t("{tablet} received it on {time}.", values)
                : t(
                    "{tablet} has an older app, which cannot show queries. Telephone the team.",
                    values,
                  )}
            </li>
          );
        })}
        {closed && (
          <li>
            {t("Closed by {name} on {time}.", { name: closed.author, time: when(closed.time) })}{" "}
            {closed.note}
          </li>
        )}
      </ul>
      {!closed && (
        <details>
          <summary>{t("Close this query")}</summary>
          <Form button={t("Close the query")} act={close}>
            <Field label={t("The answer (optional)")} name="note" />
          </Form>
        </details>
      )}
    </li>
  );
}

function QueryList({ about }: { about?: Subject }): JSX.Element | null {
  const { answer, error } = useAnswer<SentQueries>("queries");
  const keys = ["psu", "household", "person"] as const;
  const { shown, more } = usePaging(
    answer?.queries.filter((query) => !about || keys.every((key) => query[key] === about[key])) ??
      [],
  );
  if (!answer) return <Problem error={error} />;
  if (shown.length === 0) return about ? null : <p class="quiet">{t("No query has been sent.")}</p>;
  return (
    <>
      <ul class="stack plain">
        {shown.map((query) => (
          <QueryItem key={query.query} query={query} />
        ))}
      </ul>
      {more}
    </>
  );
}

function QueryForm({
  subject,
  children,
}: {
  subject?: Subject;
  children?: ComponentChildren;
}): JSX.Element {
  const send = async (args: object, form: HTMLFormElement): Promise<string> => {
    await ask("query", { ...subject, ...args });
    form.reset();
    return t("The query is sent. The team sees it at its next sync.");
  };
  return (
    <Form button={t("Send the query")} act={send}>
      {children}
      <Field
        label={t("Your question")}
        name="text"
        required
        hint={t("Write no person’s name: the text is kept for good.")}
      />
    </Form>
  );
}

export function QueriesAbout({ subject }: { subject: Subject }): JSX.Element {
  return (
    <Card title={t("Ask the team")}>
      <QueryList about={subject} />
      <QueryForm subject={subject} />
    </Card>
  );
}

export function QueriesPage({ teams }: { teams: string[] }): JSX.Element {
  return (
    <>
      <Card title={t("Ask a team")}>
        <p class="quiet">{t("To ask about one PSU, household or person, open that record.")}</p>
        <QueryForm>
          <Field label={t("Team")} name="team" choices={teams.map((id) => [id, teamName(id)])} />
        </QueryForm>
      </Card>
      <Card title={t("Queries")}>
        <QueryList />
      </Card>
    </>
  );
}
