// What can be wrong with the translations. Each check takes the product's text, as `readProduct`
// gives it, and returns a line for each fault.
import fs from "node:fs";

import {
  appCatalogues,
  catalogueFiles,
  LABEL,
  messageCatalogues,
  textCatalogues,
} from "../../scripts/catalogues.js";
import { messageKinds, sourceFiles } from "../../scripts/message_kinds.js";
import { scanCpp, scanScript, scriptsIn } from "./page_texts.js";
import { root } from "./programs.js";

/** Kinds that no route returns, and that therefore keep the command line's English. */
const NOT_IN_PAGES = {
  files: /^device\/|^server\/(cli\/|analysis\/repeat_survey)/,
  codes:
    `bad_address port_zero design_not_fixed truth_given_twice not_a_public_key not_a_recovery_key
    needs_recovery_key wrong_recovery_key altered_backup newer_backup not_a_backup backup_in_use
    encrypted_backup locked no_lock needs_passphrase short_passphrase wrong_passphrase no_memory
    not_a_code damaged_code`.split(/\s+/),
};
/** Their errors with no kind name flags, and concern options or actions that no route passes on. */
const COMMAND_LINE_CHECKS =
  /^(device\/|server\/(cli|tls)\/|engine\/(simulation|support)\/)|\/(sample_size|studies|sweeps|truths|comparison|tablet_settings|field_checks|person_edits|first_start)\.cc$/;
/** Where a tablet's warnings and errors are declared. Only the server reads a hand-over file. */
const ON_TABLETS = /^(engine\/journal|device\/core)\//;
const SERVER_ONLY = /_hand_over$/;
/** Errors with no kind, such as "invalid_argument", are worded by their status. */
const STATUSES = `invalid_argument failed_precondition not_found already_exists permission_denied
  unauthenticated data_loss internal unavailable resource_exhausted`.split(/\s+/);
const APP_LANGUAGES = ["fr", "es", "pt"];
const FLAG_OR_COMMAND = /(^|[^\w-])--[a-z]|`|\bcaravan(-device| [a-z]+)\b/;
const CODE_NAME = /\b(pseudo_ht|ht_ratio|ht|hh|c?posa|acs|srs|lpm|scps|lcube|gls|pareto)\b/;

/** The code names that must each have a plain name, as "group.name". */
function codeNames() {
  const found = (file, pattern) =>
    [...fs.readFileSync(`${root}/${file}`, "utf8").matchAll(pattern)].map(([, name]) => name);
  const estimators = found("engine/estimation/estimators.h", /\{\{"(\w+)",/g);
  const designs = found("proto/caravan/v1/plan.proto", /DESIGN_(\w+) = [1-9]/g);
  const options = found("server/planning/plan_option_table.cc", /\{"(\w+)",\s+Stage::/g);
  return [
    ...estimators.flatMap((name) => [`estimator.${name}`, `estimator_meaning.${name}`]),
    ...designs.map((name) => `design.${name.toLowerCase()}`),
    ...options.map((key) => `option.--${key.replaceAll("_", "-")}`),
    ...found("server/analysis/headline.cc", /add\("(\w+)"/g).map((step) => `step.${step}`),
  ];
}

export function readProduct() {
  const scan = (files, how) => files.map((file) => ({ file: file[0], ...how(file) }));
  return {
    kinds: messageKinds(),
    names: codeNames(),
    messages: messageCatalogues(),
    texts: textCatalogues(),
    textFiles: catalogueFiles("web/locales").filter(([name]) => !name.includes("/messages/")),
    app: appCatalogues(),
    pages: scan(scriptsIn("server/dashboard", "web"), scanScript),
    screens: scan(scriptsIn("device/app"), scanScript),
    cpp: scan(sourceFiles(), scanCpp),
  };
}

export const isInPages = ({ file, code }) =>
  !NOT_IN_PAGES.files.test(file) && !NOT_IN_PAGES.codes.includes(code);

const valuesOf = (pattern) => [...new Set(pattern.match(/(?<=\{)\w+/g))].sort();
const sameValues = (one, other) => valuesOf(one).join() === valuesOf(other).join();
const faults = (items, fault) => [...new Set(items.flatMap((item) => fault(item) || []))];
const literalsOf = (files) => new Set(files.flatMap(({ literals }) => literals));

/** The English that pages show, by code or name. */
const english = ({ kinds, messages }) => ({
  ...Object.fromEntries(kinds.filter(isInPages).map(({ code, pattern }) => [code, pattern])),
  ...messages.en,
});

/** Pages' own text, as [file, English]. */
const ownTexts = ({ pages, cpp }) =>
  [...pages, ...cpp].flatMap(({ file, translated }) => translated.map((text) => [file, text]));

function untranslated(product) {
  const { messages, texts, app, kinds, screens } = product;
  const onlyLabel = (pattern) => pattern.replace(LABEL, "") === "";
  const labels = Object.values(messages)
    .flatMap(Object.values)
    .flatMap((pattern) => [...pattern.matchAll(LABEL)].map(([, label]) => ["a message", label]));
  const appKeys = ({ type, code }) =>
    type === "error" ? [`error.${code}`] : [`notice.${code}`, `disagreement.${code}`];
  return [
    ...faults(product.names, (key) => !(key in messages.en) && `no plain name for ${key}`),
    ...faults(
      Object.entries(english(product)),
      ([key, pattern]) => !(key in messages.fr) && !onlyLabel(pattern) && `no French for ${key}`,
    ),
    ...faults(
      [...ownTexts(product), ...labels],
      ([file, text]) => !(text in texts.fr) && `${file}: no French for "${text}"`,
    ),
    ...faults(
      kinds.filter(({ file, code }) => ON_TABLETS.test(file) && !SERVER_ONLY.test(code)),
      (kind) => !appKeys(kind).some((key) => key in app.en) && `the app lacks ${appKeys(kind)[0]}`,
    ),
    ...faults(
      screens.flatMap(({ translated }) => translated),
      (key) => !(key in app.en) && `the app lacks ${key}`,
    ),
    ...APP_LANGUAGES.flatMap((tag) =>
      faults(Object.keys(app.en), (key) => !app[tag]?.[key] && `the app lacks ${key} in ${tag}`),
    ),
  ];
}

function otherValues(product) {
  const { kinds, messages, texts, app, cpp } = product;
  const differing = (tag, own, englishOf) =>
    faults(Object.entries(own ?? {}), ([key, pattern]) => {
      const original = englishOf(key);
      return (
        original !== undefined &&
        !sameValues(original, pattern) &&
        `${tag}: other values in "${key}"`
      );
    });
  const inEnglish = english(product);
  const raised = literalsOf(cpp);
  return [
    ...differing("fr", messages.fr, (key) => inEnglish[key]),
    ...differing("fr", texts.fr, (key) => key),
    ...APP_LANGUAGES.flatMap((tag) => differing(tag, app[tag], (key) => app.en[key])),
    // A page wording may use a value that is raised beside those of the command line's wording.
    ...faults(
      kinds.filter(({ code }) => code in messages.en),
      ({ code }) =>
        valuesOf(messages.en[code])
          .filter((name) => !raised.has(name))
          .map((name) => `${code} is never raised with {${name}}`),
    ),
  ];
}

function flags(product) {
  const { messages, texts, app, cpp } = product;
  const shown = [
    ...[english(product), messages.fr, texts.fr, ...Object.values(app)].flatMap(Object.entries),
    ...Object.keys(texts.fr).map((text) => [text, text]),
    ...ownTexts(product),
    ...cpp
      .filter(({ file }) => !COMMAND_LINE_CHECKS.test(file))
      .flatMap(({ file, uncoded }) => uncoded.map((text) => [file, text])),
  ];
  return faults(shown, ([where, pattern]) => {
    const text = pattern.replace(/\{\w+|\|[^|}=]*=/g, " ");
    if (FLAG_OR_COMMAND.test(text)) return `a flag or a command in ${where}: ${pattern}`;
    if (/\{option\}/.test(pattern)) return `a flag as a value in ${where}`;
    return CODE_NAME.test(text) && `a code name in ${where}: ${pattern}`;
  });
}

function unused(product) {
  const { kinds, messages, texts, app, pages, screens, cpp } = product;
  const codes = new Set([...kinds.filter(isInPages).map(({ code }) => code), ...STATUSES]);
  const literals = literalsOf([...pages, ...cpp]);
  const patterns = Object.values(messages.en).join();
  const isUsedGroup = (group) =>
    group === "phrase" || literals.has(group) || patterns.includes(`|@${group}}`);
  const isUsed = (key) =>
    key.includes(".") ? key in messages.en && isUsedGroup(key.split(".")[0]) : codes.has(key);
  // A screen may make a key from its start, as in `sex.${value}`, or from a field's name.
  const inScreens = literalsOf([...screens, ...pages]);
  const isInApp = (key) =>
    [key, key.replace(/\.one$/, ""), key.replace(/\w+$/, ""), key.split(".")[0]].some((start) =>
      inScreens.has(start),
    ) || ["language", "not_started"].includes(key);
  return [
    ...faults(
      Object.values(messages).flatMap(Object.keys),
      (key) => !isUsed(key) && `unused message ${key}`,
    ),
    ...faults(Object.keys(texts.fr), (text) => !literals.has(text) && `unused text "${text}"`),
    ...faults(
      Object.values(app).flatMap(Object.keys),
      (key) => !(key in app.en && isInApp(key)) && `unused in the app: ${key}`,
    ),
  ];
}

/** The files are merged, so only one of two translations would ever be shown. */
function rivals({ textFiles, texts }) {
  return textFiles.flatMap(([name, own]) =>
    faults(Object.entries(own), ([text, french]) => {
      const used = texts[name.split("/")[0]][text];
      return used !== french && `${name}: "${text}" is "${french}" here and "${used}" elsewhere`;
    }),
  );
}

function bareEnglish({ pages, screens }) {
  return [...pages, ...screens.filter(({ file }) => file.endsWith(".tsx"))].flatMap(
    ({ file, bare }) => bare.map((text) => `${file}: bare English "${text}"`),
  );
}

export const checks = { untranslated, otherValues, flags, unused, rivals, bareEnglish };
