import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { Coordinator } from "../support/coordinator.js";
import { PASSWORD } from "../support/dashboard_calls.js";
import { root, Site } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";

test("the dashboard words its text, warnings and errors in the chosen language, and remembers it", async (t) => {
  const site = new Site(t);
  execFileSync(`${root}/build/tests/people_survey`, ["survey.db", "lab.csv", "missing"], {
    cwd: site.folder,
  });
  const desk = new Coordinator(site);
  await desk.open((await site.serve()).setup);
  await desk.field("Language").selectOption("fr");
  await desk.inspectWidths("french-login");
  await desk.field("Nom").fill("Awa");
  await desk.field("Mot de passe").fill(PASSWORD);
  await desk.tap("Créer le compte");
  await desk.go("Estimations");
  await desk.page.reload();
  await desk.see(/Soit .* cas \(.* à .*\) parmi .* personnes de la base de sondage/);
  await desk.see("L’estimation ne compte que les cas confirmés");
  assert.equal(await desk.page.getAttribute("html", "lang"), "fr");
  await desk.inspectWidths("french-estimates");

  // The command line says "--eligible-share is a share above 0...".
  await desk.page.getByText("Ajuster pour l’éligibilité").click();
  await desk.page.locator("[name=eligible_share]").fill("55");
  await desk.tap("Ajuster");
  await desk.see(/» est une proportion supérieure à 0/);
  await desk.field("Langue").selectOption("en");
  await desk.see("The “Eligible share” is a share above 0");
  await desk.field("Language").selectOption("fr");

  await desk.go("Données");
  fs.writeFileSync(site.path("odd.csv"), "a,b\n1,2\n");
  await desk.field("Fichier de résultats").setInputFiles(site.path("odd.csv"));
  await desk.tap("Aperçu");
  await desk.see("indiquez ses colonnes sous « Colonnes, et autres choix »");
  fs.appendFileSync(site.path("lab.csv"), "nobody,positive\n");
  await desk.field("Fichier de résultats").setInputFiles(site.path("lab.csv"));
  await desk.tap("Aperçu");
  await desk.see("en attente → positif");
  await desk.see("Non utilisée, sans correspondance : l’enquête ne le connaît pas");
  assert.doesNotMatch(await desk.page.locator("main").innerText(), /--[a-z]/);
  await desk.inspect("french-laboratory", desk.page, { field: false });
});

test("the app follows the tablet's language, says who wrote it, and words a refusal", async (t) => {
  const site = new Site(t);
  site.plan();
  await site.serve();
  const { link, code } = site.caravan("invite", "survey.db", "--team", "team-1");
  site.device("first.db", "join", code);
  const tablet = new Tablet(site, { locale: "es-PE", viewport: { width: 360, height: 900 } });
  await tablet.open(link);
  await tablet.see("los escribió un modelo de IA");
  await tablet.tap("Unirse");
  await tablet.see("Esta invitación ya se ha usado");
  await tablet.inspect("spanish-refusal");
  await tablet.tap("Português");
  await tablet.see("Este convite já foi usado");
  await tablet.see("escritos por um modelo de IA");
});
