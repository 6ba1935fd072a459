// Peak memory and time of `next` and `close` on a leg of 100,000 PSUs, beside a program that only starts.
import { Site } from "../support/programs.js";

const site = new Site();
try {
  site.plan({ side: 317, size: 100, teams: 1, args: ["--max-run", 3] });
  await site.serve();
  site.join("tablet.db");
  site.walk("tablet.db", 95); // Near the end, where most is replayed.
  const measure = (args) => {
    const started = performance.now();
    const { stderr, status } = site.try("caravan-device", args, ["/usr/bin/time", "-f", "%M"]);
    if (status !== 0) throw new Error(stderr);
    return { megabytes: (Number(stderr) * 1024) / 1e6, ms: performance.now() - started };
  };
  const idle = measure(["--version"]);
  const report = (name, { megabytes, ms }) =>
    console.log(
      `${name.padEnd(10)} ${megabytes.toFixed(1)} MB, ${(megabytes / idle.megabytes).toFixed(2)} times --version; ${ms.toFixed(0)} ms`,
    );
  console.log(`${site.truth.size} PSUs (target: under 30 MB)`);
  report("--version", idle);
  report("next", measure(["tablet.db", "next"]));
  report(
    "close",
    measure(["tablet.db", ...site.closeArguments(site.device("tablet.db", "next").psu)]),
  );
} finally {
  await site.close();
}
