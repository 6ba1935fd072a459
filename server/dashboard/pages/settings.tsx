import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { AccountList, AuditList, Spend } from "../../../web/generated/results";
import { nameOf } from "../../../web/language/messages";
import { t } from "../../../web/language/text";
import { ask } from "../api";
import { useAnswer, useLive } from "../live";
import { ActionButton, Card, Field, Form, Problem, Table } from "../parts";
import { when } from "../words";
import { BaseMapCard } from "./base_map";

/** Sends a form to a route, and empties it. */
const sender =
  (route: string, said: string) =>
  async (args: object, form: HTMLFormElement): Promise<string> => {
    await ask(route, args);
    form.reset();
    return said;
  };

function Costs({ spend }: { spend: Spend }): JSX.Element {
  const fields = [
    ["fixed", t("Fixed cost")],
    ["per_psu", t("For each PSU")],
    ["per_person", t("For each person")],
    ["budget", t("Budget")],
  ] as const;
  return (
    <Card title={t("Costs")}>
      <Form
        button={t("Save costs")}
        act={(args) =>
          ask("costs", { fixed: 0, per_psu: 0, per_person: 0, budget: 0, ...args }).then(() =>
            t("Saved."),
          )
        }
      >
        {fields.map(([name, label]) => (
          <Field
            key={name}
            label={label}
            name={name}
            type="number"
            min={0}
            step="any"
            defaultValue={spend[name]}
          />
        ))}
      </Form>
    </Card>
  );
}

function Accounts(): JSX.Element {
  const { answer, error } = useAnswer<AccountList>("accounts");
  const me = useLive().pulse?.name;
  return (
    <Card title={t("Accounts")}>
      <Problem error={error} />
      <Table
        label={t("Accounts")}
        heads={[t("Name"), t("Role"), t("Action")]}
        rows={
          answer?.accounts.map(({ name, role }) => [
            name,
            nameOf("role", role),
            name === me ? (
              t("This is you")
            ) : (
              <ActionButton
                label={t("Remove {name}", { name })}
                act={() => ask("remove_account", { name })}
              >
                {t("Remove")}
              </ActionButton>
            ),
          ]) ?? []
        }
      />
      <Form
        button={t("Add the account")}
        act={sender("add_account", t("Added. Ask them to change the password."))}
      >
        <Field label={t("Their name")} name="name" required autocomplete="off" />
        <Field
          label={t("Their first password")}
          name="password"
          type="password"
          minLength={10}
          required
          autocomplete="new-password"
        />
        <Field
          label={t("A coordinator")}
          name="coordinator"
          type="checkbox"
          hint={t("Else a viewer, who changes nothing, and sees neither the forecast nor people.")}
        />
      </Form>
    </Card>
  );
}

function Audit(): JSX.Element {
  // Where each page ends, from the second newest to the one shown.
  const [ends, setEnds] = useState<number[]>([]);
  const { answer, error } = useAnswer<AuditList>("audit", { before: ends.at(-1) });
  const earlier = answer?.earlier;
  return (
    <Card title={t("Audit log")}>
      <Problem error={error} />
      <Table
        label={t("Audit log")}
        heads={[t("When"), t("Who"), t("What"), t("Detail")]}
        rows={
          answer?.entries
            .slice()
            .reverse()
            .map(({ time, actor, action, detail }) => [
              when(time),
              actor,
              nameOf("audit", action),
              <span class="long" lang="en">
                {detail}
              </span>,
            ]) ?? []
        }
      />
      {ends.length > 0 && (
        <button type="button" onClick={() => setEnds(ends.slice(0, -1))}>
          {t("Later entries")}
        </button>
      )}{" "}
      {typeof earlier === "number" && (
        <button
          type="button"
          disabled={earlier === ends.at(-1)}
          onClick={() => setEnds([...ends, earlier])}
        >
          {t("Earlier entries")}
        </button>
      )}
    </Card>
  );
}

export function SettingsPage({ spend }: { spend?: Spend }): JSX.Element {
  const { pulse } = useLive();
  const coordinator = pulse?.role === "coordinator";
  return (
    <>
      {coordinator && spend && <Costs spend={spend} />}
      <Card title={t("Your password")}>
        <Form
          button={t("Change it")}
          act={sender("password", t("Changed. Your other browsers are logged out."))}
        >
          <Field
            label={t("Current password")}
            name="current"
            type="password"
            required
            autocomplete="current-password"
          />
          <Field
            label={t("New password")}
            name="password"
            type="password"
            minLength={10}
            required
            autocomplete="new-password"
          />
        </Form>
      </Card>
      {coordinator && (
        <>
          <BaseMapCard />
          {!pulse.rehearsal && <Accounts />}
          <Audit />
        </>
      )}
    </>
  );
}
