/** Inviting, naming and revoking tablets. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type {
  DeviceList,
  DeviceStatus,
  InvitationWithQr,
  TeamProgress,
} from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { ask } from "../api";
import { useAnswer } from "../live";
import { tabletName, teamName } from "../names";
import { Card, Field, Form, Notices, Problem, Table } from "../parts";
import { when, whole } from "../words";

type Choice = [string, string];

function InvitationCard({
  invitation: { team, link, qr, expires, notices },
}: {
  invitation: InvitationWithQr;
}): JSX.Element {
  return (
    <section class="card invitation">
      <h2>{t("Invitation for {team}", { team: teamName(team) })}</h2>
      <Notices notices={notices} />
      <img
        src={`data:image/svg+xml,${encodeURIComponent(qr)}`}
        alt={t("The invitation as a QR code")}
      />
      <p>
        {t(
          "Scan it with the tablet, or open the link there. It works once, until {time}. Keep it private.",
          { time: when(expires) },
        )}
      </p>
      <p>
        <code>{link}</code>
      </p>
      <button type="button" onClick={() => print()}>
        {t("Print")}
      </button>
    </section>
  );
}

function RevokeForm({ devices }: { devices: DeviceStatus[] }): JSX.Element {
  const revocable = devices.filter(({ access }) => access !== "revoked");
  const revoke = async (args: Record<string, unknown>): Promise<string> => {
    if (!args.device) throw new Error(t("choose the tablet first"));
    await ask("revoke", args);
    return t("The tablet is revoked.");
  };
  return (
    <details>
      <summary>{t("Revoke a lost or stolen tablet")}</summary>
      <p>
        {t(
          "It will be sent nothing, and what it uploads goes to quarantine. This cannot be undone.",
        )}
      </p>
      <Form button={t("Revoke")} act={revoke}>
        <Field
          label={t("Tablet")}
          name="device"
          choices={[
            ["", t("Choose one")],
            ...revocable.map(({ device }): Choice => [device, tabletName(device)]),
          ]}
        />
        <Field label={t("Reason for revoking")} name="why" required />
        <Field
          label={t("Trust only its first records")}
          name="after"
          type="number"
          min={0}
          placeholder={t("all so far")}
        />
      </Form>
    </details>
  );
}

function NamesCard({ teams, devices }: { teams: string[]; devices: DeviceStatus[] }): JSX.Element {
  const rename = async (
    { subject, name }: Record<string, unknown>,
    form: HTMLFormElement,
  ): Promise<string> => {
    const tablet = devices.find(({ device }) => device === subject);
    await ask("rename", { team: tablet?.team ?? subject, device: tablet?.device, name });
    form.reset();
    return t("The name is saved. The team’s tablets get it at their next sync.");
  };
  return (
    <Card title={t("Names")}>
      <Form button={t("Save the name")} act={rename}>
        <Field
          label={t("Team or tablet")}
          name="subject"
          choices={teams.flatMap((team): Choice[] => [
            [team, teamName(team)],
            ...devices
              .filter((one) => one.team === team)
              .map(({ device }): Choice => [device, tabletName(device)]),
          ])}
        />
        <Field
          label={t("New name")}
          name="name"
          maxLength={40}
          hint={t("Leave it empty to go back to the usual name.")}
        />
      </Form>
    </Card>
  );
}

export function TabletsPage({ teams }: { teams: TeamProgress[] }): JSX.Element {
  const [invitation, setInvitation] = useState<InvitationWithQr>();
  const { answer, error } = useAnswer<DeviceList>("devices");
  const devices = answer?.devices ?? [];
  const ids = teams.map(({ team }) => team);
  const states = {
    in_service: t("in service"),
    replaced: t("replaced##tablet"),
    revoked: t("revoked##tablet"),
  };
  const invite = async ({ team, kind }: Record<string, unknown>): Promise<void> =>
    setInvitation(
      await ask("invite", { team, helper: kind === "helper", replace: kind === "replace" }),
    );
  return (
    <>
      <Card title={t("Invite a tablet")}>
        <Form button={t("Make the invitation")} act={invite}>
          <Field label={t("Team")} name="team" choices={ids.map((id) => [id, teamName(id)])} />
          <Field
            label={t("As")}
            name="kind"
            choices={[
              ["lead", t("The team’s lead tablet")],
              ["helper", t("A helper, to record people")],
              ["replace", t("A replacement for the lead")],
            ]}
            hint={t(
              "A replacement resumes at the last synced draw. Upload any file from the old tablet first.",
            )}
          />
        </Form>
      </Card>
      {invitation && <InvitationCard invitation={invitation} />}
      <Card title={t("Tablets")}>
        <Problem error={error} />
        <Table
          label={t("Tablets")}
          heads={[t("Tablet"), t("Role"), t("State"), `>${t("Records##count")}`, t("Last sync")]}
          empty={t("No tablet has joined yet.")}
          rows={devices.map((one) => [
            tabletName(one.device),
            one.role === "lead" ? t("lead##tablet") : t("helper##tablet"),
            states[one.access],
            whole(one.events),
            when(one.last_sync),
          ])}
        />
        {devices.length > 0 && <RevokeForm devices={devices} />}
      </Card>
      <NamesCard teams={ids} devices={devices} />
    </>
  );
}
