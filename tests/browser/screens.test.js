import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { messageKinds } from "../../scripts/message_kinds.js";
import { Tablet } from "../support/tablet.js";
import { parseCsv, root, Site } from "../support/programs.js";

/** One grey video frame that shows the QR code of an SVG from `caravan invite`. */
function cameraFrame(svg) {
  const [width, height, scale] = [640, 480, 6];
  const luma = Buffer.alloc(width * height, 220);
  for (const [, x, y] of svg.matchAll(/M(\d+) (\d+)/g)) {
    for (let row = 0; row < scale; row++) {
      const start = (y * scale + row + 30) * width + x * scale + 100;
      luma.fill(30, start, start + scale);
    }
  }
  const header = `YUV4MPEG2 W${width} H${height} F10:1 Ip A1:1 C420jpeg\nFRAME\n`;
  return Buffer.concat([Buffer.from(header), luma, Buffer.alloc((width * height) / 2, 128)]);
}

test("a team enrols by camera and uses every screen", async (t) => {
  const site = new Site(t);
  site.plan({ size: 12, teams: 1, args: ["--title", "Northern survey"] });
  const server = await site.serve();
  site.caravan("invite", "survey.db", "--team", "team-1", "--qr", "qr.svg");
  fs.writeFileSync(
    site.path("camera.y4m"),
    cameraFrame(fs.readFileSync(site.path("qr.svg"), "utf8")),
  );
  const tablet = await new Tablet(site, {
    args: [
      "--use-fake-device-for-media-stream",
      `--use-file-for-fake-video-capture=${site.path("camera.y4m")}`,
    ],
    permissions: ["camera", "geolocation"],
    geolocation: { latitude: 18.9, longitude: 10.9, accuracy: 20 },
  }).open(`${server.http}/app/`);
  const { page } = tablet;
  await tablet.see("Join your survey");
  await tablet.inspect("join");
  await tablet.tap("Scan the QR code");
  await tablet.joined();
  const session = await tablet.context.newCDPSession(page);
  assert.deepEqual((await session.send("Page.getInstallabilityErrors")).installabilityErrors, []);

  const first = site.truth.get(await tablet.currentPsu());
  assert.equal(
    await page.getByRole("link").getAttribute("href"),
    `geo:${first.lat},${first.lon}?q=${first.lat},${first.lon}`,
  );
  await tablet.context.setGeolocation({ latitude: first.lat - 0.1, longitude: Number(first.lon) });
  await tablet.see("11.1 km north of you");
  await tablet.fill(10, 11);
  await tablet.see("more cases than people examined");
  await tablet.inspect("result-refused");
  await page.getByLabel("People examined", { exact: true }).fill("950");
  await tablet.tap("Confirmed cases: one less");
  await page.getByText("more cases than people examined").waitFor({ state: "detached" });
  await tablet.inspect("result");
  await tablet.tap("Check");
  await tablet.see("You are 11.1 km from this area");
  await tablet.inspect("check");
  await tablet.tap("Confirm and save");
  await tablet.see("It is next to an area with many cases");

  await tablet.tap("We cannot reach it");
  await tablet.tap("Road cut");
  await tablet.inspect("unreachable");
  await tablet.tap("Check");
  await tablet.tap("Confirm and save");
  await tablet.walk(4);
  await tablet.see("All records synced");
  await tablet.inspect("home");
  await tablet.tap("Zoom in");
  await page.setViewportSize({ width: 1200, height: 750 });
  await tablet.inspect("home-landscape");
  await page.setViewportSize({ width: 800, height: 1200 });

  await tablet.tap("History");
  await tablet.tap(`Correct ${first.name} (${first.id})`);
  await page.getByLabel("Confirmed cases", { exact: true }).fill("1");
  await page.getByLabel("Reason").fill("<b>typo</b>");
  await tablet.inspect("correction");
  await tablet.tap("Check");
  await tablet.tap("Confirm and save");
  await tablet.see("<b>typo</b>");
  await tablet.see("All records synced");
  await tablet.inspect("history");
  const [corrected, unreachable] = parseCsv(
    site.text("caravan", "export", "survey.db", "--table", "psus"),
  );
  assert.deepEqual([corrected.examined, corrected.positive, corrected.hot], ["950", "1", "1"]);
  assert.equal(Number(corrected.gps_lat), first.lat - 0.1);
  assert.deepEqual([unreachable.state, unreachable.note], ["unreachable", "Road cut"]);

  await tablet.tap("More");
  await tablet.see("refused lasting storage");
  await tablet.inspect("more");
  await tablet.tap("Chances of the areas ahead");
  await tablet.see("Areas left on this leg");
  await tablet.inspect("row");
  await page.goBack();

  await tablet.tap("Français");
  await page.reload();
  for (const [shape, width, height] of [
    ["phone", 340, 680],
    ["phone-landscape", 740, 360],
  ]) {
    await page.setViewportSize({ width, height });
    for (const [index, button] of [
      "Historique",
      "Plus",
      "Probabilités des zones à venir",
      "Étape",
      "Saisir le résultat",
    ].entries()) {
      await tablet.tap(button);
      await tablet.inspect(`${shape}-${index}`);
    }
  }
  assert.equal(await page.locator("html").getAttribute("lang"), "fr");
});

test("a pasted code works on a frame with no coordinates, whose markup stays text", async (t) => {
  const site = new Site(t);
  const name = "<img src=x onerror=alert(1)> {place} $&";
  fs.writeFileSync(site.path("frame.csv"), `id,name,population\n1,${name},10\n`);
  site.caravan("plan", "frame.csv", "-o", "survey.db", "--design", "cposa", "--size", 1);
  const server = await site.serve();
  const { code, link } = site.caravan("invite", "survey.db", "--team", "team-1");
  const tablet = await new Tablet(site).open(`${server.http}/app/`);
  const paste = async (text) => {
    await tablet.page.getByLabel("Or paste the code").fill(text);
    await tablet.tap("Join");
  };
  await paste(code.slice(0, -5));
  await tablet.see("cut short or mistyped");
  await paste(code);
  await tablet.joined();
  await tablet.close();
  await tablet.open(link); // Its own link again just opens the app.
  await tablet.fill(5, 0);
  await tablet.tap("Confirm and save");
  await tablet.see(`Saved: ${name} (1)`);
  assert.equal(await tablet.page.locator("img, canvas").count(), 0);
});

test("every language has every phrase with the same blanks, and one for each of the core's causes", () => {
  const folder = `${root}/device/app/locales`;
  const read = (name) => JSON.parse(fs.readFileSync(`${folder}/${name}`, "utf8"));
  const shape = (words) =>
    Object.entries(words)
      .filter(
        ([key]) => !/\.(zero|one|two|few|many)$/.test(key) || !(key.replace(/\.\w+$/, "") in words),
      )
      .map(([key, text]) => [key, [...text.matchAll(/\{\w+\}/g)].map(String).sort()])
      .sort();
  const english = read("en.json");
  for (const name of fs.readdirSync(folder))
    assert.deepEqual(shape(read(name)), shape(english), name);

  const causes = ["engine/journal", "device/core"]
    .flatMap((part) =>
      fs
        .readdirSync(`${root}/${part}`, { recursive: true })
        .filter((name) => name.endsWith(".cc"))
        .map((name) => fs.readFileSync(`${root}/${part}/${name}`, "utf8")),
    )
    .flatMap((source) => [...source.matchAll(/Because\(\s*"(\w+)"/g)].map(([, cause]) => cause));
  for (const { code, file } of messageKinds())
    if (file === "engine/journal/messages.h") causes.push(code);
  assert.ok(causes.length > 15);
  // The app shows the screen for joining in place of "not_joined".
  assert.deepEqual(
    causes.filter((cause) => cause !== "not_joined" && !(`error.${cause}` in english)),
    [],
  );
});
