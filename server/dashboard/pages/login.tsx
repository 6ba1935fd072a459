import type { JSX } from "preact";

import { LanguageMenu } from "../../../web/language/menu";
import { t } from "../../../web/language/text";
import { ask } from "../api";
import { Card, Field, Form } from "../parts";

/** With a `token` from the server's one-time link, it makes a coordinator's account. */
export function LoginPage({ token }: { token?: string }): JSX.Element {
  const enter = async (args: object): Promise<void> => {
    await (token ? ask("setup", { ...args, token }) : ask("login", args));
    if (token) location.replace("#overview");
  };
  return (
    <main class="narrow">
      <h1>Caravan</h1>
      <Card title={token ? t("Make your coordinator’s account") : t("Log in")}>
        <Form button={token ? t("Make the account") : t("Log in")} act={enter}>
          <Field label={t("Name")} name="name" required autocomplete="username" />
          <Field
            label={t("Password")}
            name="password"
            type="password"
            required
            minLength={token ? 10 : undefined}
            autocomplete={token ? "new-password" : "current-password"}
            hint={token && t("At least 10 characters; a few words will do.")}
          />
        </Form>
        {!token && (
          <p class="quiet">
            {t("No account, or a lost password? Ask a coordinator, or whoever runs the server.")}
          </p>
        )}
      </Card>
      <p>
        {t("Field teams need no account:")} <a href="app/">{t("open the tablet app")}</a>.
      </p>
      <p>
        <LanguageMenu />
      </p>
    </main>
  );
}
