// What a lock adds to a save in the browser: the worker's time, from the request to the flush.
import assert from "node:assert/strict";

import { Site } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";

/** The mean of the middle half: the browser's clock is too coarse for a median. */
function typical(values) {
  const middle = [...values].sort((a, b) => a - b).slice(values.length / 4, -values.length / 4);
  return middle.reduce((a, b) => a + b) / middle.length;
}

/** Runs in the page before the app, and lets this script ask the app's own worker. */
function shareWorker() {
  window.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      let id = 0;
      window.ask = (action, args = {}) =>
        new Promise((resolve) => {
          const mine = --id;
          const listen = ({ data }) => {
            if (data.id !== mine) return;
            this.removeEventListener("message", listen);
            resolve(data);
          };
          this.addEventListener("message", listen);
          this.postMessage({ id: mine, action, args });
        });
    }
  };
}

async function savePeople(round) {
  const { psu } = (await window.ask("next")).json;
  const answers = [];
  for (let i = 0; i < 10; i++) {
    const id = `P-${round}-${i}`;
    answers.push(await window.ask("person", { psu, id, age: 40, specimen: `S${id}` }));
  }
  return answers;
}

const sites = [new Site(), new Site()];
try {
  const tablets = [];
  for (const [lock, site] of sites.entries()) {
    site.plan({ teams: 1, lock });
    const server = await site.serve();
    tablets.push(
      await new Tablet(site, { prepare: (page) => page.addInitScript(shareWorker) }).join(),
    );
    await server.stop();
  }
  // The two take turns, so that the machine's other work falls on both.
  const times = [[], []];
  for (let round = 0; round < 100; round++) {
    for (const [index, { page }] of tablets.entries()) {
      const answers = await page.evaluate(savePeople, round);
      assert.ok(answers.every(({ code }) => code === 0));
      times[index].push(...answers.map(({ ms }) => ms));
    }
  }
  const [plain, locked] = times.map(typical);
  console.log(
    `Saving a person in Chromium: ${plain.toFixed(2)} ms, and locked ${locked.toFixed(2)} ms: ${(locked / plain).toFixed(2)} times (target: 1.3)`,
  );
  const { ms } = await tablets[1].page.evaluate(async (passphrase) => {
    await window.ask("lock");
    return window.ask("unlock", { passphrase });
  }, sites[1].passphrase);
  console.log(`Unlocking in Chromium takes ${ms.toFixed(0)} ms`);
} finally {
  for (const site of sites) await site.close();
}
