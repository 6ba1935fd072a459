import type { JSX } from "preact";

import type { SettingsSection } from "../../../web/generated/results";

/** A plan's settings, as the server has worded them. */
export function SettingsList({ sections }: { sections: SettingsSection[] }): JSX.Element {
  return (
    <div class="pictures">
      {sections.map(({ title, settings }) => (
        <div key={title}>
          <h3>{title}</h3>
          <dl class="settings">
            {settings.map(({ label, value }, i) => (
              <div key={i}>
                <dt>{label}</dt>
                <dd>{value}</dd>
              </div>
            ))}
          </dl>
        </div>
      ))}
    </div>
  );
}
