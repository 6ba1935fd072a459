import { render } from "preact";

import { App } from "./app";
import { startCore, workerState } from "./core";
import { locateIfAllowed } from "./geography";
import { watchAddress } from "./invitation";
import { askForPersistence, keepApp } from "./keeping";
import { syncWheneverPossible } from "./link";
import { refresh } from "./survey";

async function start(): Promise<void> {
  keepApp();
  await refresh();
  syncWheneverPossible();
  await Promise.all([askForPersistence(), locateIfAllowed()]);
}

startCore();
watchAddress();
render(<App />, document.body);
if (workerState.value.kind !== "unsupported") void start();
