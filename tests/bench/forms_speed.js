// Opening and saving a form of 200 questions in two languages, plain and with the CPU throttled four
// times. Chromium throttles only the page, so the worker's own time is counted four times over.
// Beside the clock it gives four times the page's plain CPU time, which other programs do not disturb.
import { Site } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";
import { writeXlsForm } from "../support/xlsform.js";

const RUNS = 5;
const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** Ten groups of twenty. All have an answer; half have a relevance, and a fifth a constraint. */
function longForm(file) {
  const rows = Array.from({ length: 200 }, (_, i) => {
    const [type, answer] = [
      ["select_one yn", "yes"],
      ["integer", "3"],
      ["select_multiple sign", "s1 s2"],
      ["text", "Some words"],
      ["select_one yn", "no"],
    ][i % 5];
    const relevant = i % 2 ? `@{q${i - (i % 10)}} = 'yes'` : "";
    return [
      ...(i % 20 === 0 ? [`begin group | g${i} | Part ${i} | Partie ${i}`] : []),
      `${type} | q${i} | What about matter ${i}? | Et le sujet ${i} ? | ${answer} | ${relevant} | ${type === "integer" ? ". < 99" : ""}`,
      ...(i % 20 === 19 ? ["end group"] : []),
    ].join("\n");
  });
  const labels = "label::English (en) | label::Français (fr)";
  return writeXlsForm(file, {
    survey: `type | name | ${labels} | default | relevant | constraint | calculation | feeds\n${rows.join("\n")}
      calculate | screen | | | | | | if(@{q0} = 'yes', 'positive', 'negative') | screening`,
    choices: `list_name | name | ${labels}\nyn | yes | Yes | Oui\nyn | no | No | Non
      ${[1, 2, 3, 4, 5].map((i) => `sign | s${i} | Sign ${i} | Signe ${i}`).join("\n")}`,
  });
}

/** Runs in the page: taps a button, and waits until `awaited` is painted. */
async function timeTap([label, awaited]) {
  const start = performance.now();
  [...document.querySelectorAll("button")].find((each) => each.textContent === label).click();
  await new Promise((resolve) => {
    const watcher = new MutationObserver(() => {
      if (!document.querySelector(awaited)) return;
      watcher.disconnect();
      requestAnimationFrame(() => setTimeout(resolve));
    });
    watcher.observe(document, { attributes: true, childList: true, subtree: true });
  });
  const core = performance.getEntriesByType("measure").filter((each) => each.startTime >= start);
  return {
    wall: performance.now() - start,
    core: core.reduce((sum, each) => sum + each.duration, 0),
  };
}

const site = new Site();
try {
  site.plan({ teams: 1, args: ["--form", longForm(site.path("long.xlsx"))] });
  const server = await site.serve();
  const tablet = await new Tablet(site).join();
  await tablet.engineStored();
  await server.stop();
  let people = 0;
  const measure = async (rate) => {
    await tablet.close();
    const { page, context } = await tablet.open();
    const session = await context.newCDPSession(page);
    await session.send("Performance.enable", { timeDomain: "threadTicks" });
    await tablet.tap("Record people");
    await tablet.see("Add a person");
    await session.send("Emulation.setCPUThrottlingRate", { rate });
    const cpu = async () =>
      1000 *
      (await session.send("Performance.getMetrics")).metrics.find(
        ({ name }) => name === "TaskDuration",
      ).value;
    const time = async (...tap) => {
      const before = await cpu();
      const timing = await page.evaluate(timeTap, tap);
      return { ...timing, cpu: (await cpu()) - before };
    };
    const timings = { station: [await time("long", "[aria-busy=false]")], open: [], save: [] };
    for (let run = 0; run < RUNS; run++) {
      await page.locator("#subject").fill(`P${++people}`);
      timings.open.push(await time("Open the form", ".question"));
      await page.waitForTimeout(1000);
      timings.save.push(await time("Save the answers", ".notice.good"));
      await page.waitForTimeout(1000);
    }
    return { ...timings, first: timings.open.slice(0, 1) };
  };
  const [plain, slow] = [await measure(1), await measure(4)];
  for (const [key, name] of [
    ["station", "The station loads the engine and the form, once after each start"],
    ["first", "The first person's form opens (target: under 1,000)"],
    ["open", "A person's form opens (target: under 1,000)"],
    ["save", "A person is saved (target: under 150)"],
  ]) {
    const of = (timings, figure) => median(timings[key].map(figure));
    const [base, throttled] = [
      of(plain, ({ wall }) => wall),
      of(slow, ({ wall, core }) => wall + 3 * core),
    ];
    console.log(
      `${name}: ${throttled.toFixed(0)} ms, ${(throttled / base).toFixed(1)} times the plain ${base.toFixed(0)} ms. ` +
        `Four times over, the page's CPU time is ${of(plain, ({ cpu }) => 4 * cpu).toFixed(0)} ms and the worker's time ${of(plain, ({ core }) => 4 * core).toFixed(0)} ms`,
    );
  }
} finally {
  await site.close();
}
