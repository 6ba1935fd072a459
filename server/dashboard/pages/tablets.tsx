import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { DeviceList, InvitationWithQr, TeamProgress } from "../../../web/generated/results";
import { ask } from "../api";
import { useAnswer } from "../live";
import { Card, Field, Form, Problem, Table, Warnings } from "../parts";
import { spaced, when, whole } from "../words";

function InvitationCard({
  invitation: { team, link, qr, expires, warnings },
}: {
  invitation: InvitationWithQr;
}): JSX.Element {
  return (
    <section class="card invitation">
      <h2>Invitation for {team}</h2>
      <Warnings warnings={warnings} />
      <img src={`data:image/svg+xml,${encodeURIComponent(qr)}`} alt="The invitation as a QR code" />
      <p>
        Scan it with the tablet, or open the link there. It works once, until {when(expires)}. Keep
        it private.
      </p>
      <p>
        <code>{link}</code>
      </p>
      <button type="button" onClick={() => print()}>
        Print
      </button>
    </section>
  );
}

export function TabletsPage({ teams }: { teams: TeamProgress[] }): JSX.Element {
  const [invitation, setInvitation] = useState<InvitationWithQr>();
  const { answer, error } = useAnswer<DeviceList>("devices");
  const revocable = answer?.devices.filter(({ access }) => access !== "revoked") ?? [];
  const invite = async ({ team, kind }: Record<string, unknown>): Promise<void> =>
    setInvitation(
      await ask("invite", { team, helper: kind === "helper", replace: kind === "replace" }),
    );
  return (
    <>
      <Card title="Invite a tablet">
        <Form button="Make the invitation" act={invite}>
          <Field label="Team" name="team" choices={teams.map(({ team }) => [team, team])} />
          <Field
            label="As"
            name="kind"
            choices={[
              ["lead", "The team’s lead tablet"],
              ["helper", "A helper, to record people"],
              ["replace", "A replacement for the lead"],
            ]}
            hint="A replacement resumes at the last synced draw. Upload any file from the old tablet first."
          />
        </Form>
      </Card>
      {invitation && <InvitationCard invitation={invitation} />}
      <Card title="Tablets">
        <Problem error={error} />
        <Table
          label="Tablets"
          heads={["Tablet", "Team", "Role", "State", ">Records", "Last sync"]}
          empty="No tablet has joined yet."
          rows={
            answer?.devices.map((one) => [
              one.device,
              one.team,
              one.role,
              spaced(one.access),
              whole(one.events),
              when(one.last_sync),
            ]) ?? []
          }
        />
        {(answer?.devices.length ?? 0) > 0 && (
          <details>
            <summary>Revoke a lost or stolen tablet</summary>
            <p>
              It will be sent nothing, and what it uploads goes to quarantine. This cannot be
              undone.
            </p>
            <Form
              button="Revoke"
              act={(args) => ask("revoke", args).then(() => "The tablet is revoked.")}
            >
              <Field
                label="Tablet"
                name="device"
                choices={[
                  ["", "Choose one"],
                  ...revocable.map(({ device, team }): [string, string] => [
                    device,
                    `${device} (${team})`,
                  ]),
                ]}
              />
              <Field label="Reason for revoking" name="why" required />
              <Field
                label="Trust only its first records"
                name="after"
                type="number"
                min={0}
                placeholder="all so far"
              />
            </Form>
          </details>
        )}
      </Card>
    </>
  );
}
