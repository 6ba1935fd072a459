import { render } from "preact";

import { App } from "./app";
import { startCore } from "./core";
import { locateIfAllowed } from "./geography";
import { watchAddress } from "./invitation";
import { askForPersistence } from "./record_storage";
import { syncWheneverPossible } from "./link";
import { lockWhenIdle } from "./lock";
import { keepApp } from "./offline";
import { watchInstallPrompt } from "./platform";
import { refresh } from "./survey";
import { listenToOtherTabs } from "./tabs";

async function start(): Promise<void> {
  watchAddress();
  watchInstallPrompt();
  listenToOtherTabs();
  keepApp();
  lockWhenIdle();
  await refresh();
  syncWheneverPossible();
  await Promise.all([askForPersistence(), locateIfAllowed()]);
}

const running = startCore();
document.getElementById("not-started")?.remove();
render(<App />, document.body);
if (running) void start();
