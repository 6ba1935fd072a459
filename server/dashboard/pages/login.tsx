import type { JSX } from "preact";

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
      <Card title={token ? "Make your coordinator’s account" : "Log in"}>
        <Form button={token ? "Make the account" : "Log in"} act={enter}>
          <Field label="Name" name="name" required autocomplete="username" />
          <Field
            label="Password"
            name="password"
            type="password"
            required
            minLength={token ? 10 : undefined}
            autocomplete={token ? "new-password" : "current-password"}
            hint={token && "At least 10 characters; a few words will do."}
          />
        </Form>
        {!token && (
          <p class="quiet">
            No account, or a lost password? Ask a coordinator, or run <code>caravan account</code>{" "}
            on the server.
          </p>
        )}
      </Card>
      <p>
        Field teams need no account: <a href="app/">open the tablet app</a>.
      </p>
    </main>
  );
}
