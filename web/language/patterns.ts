/**
 * Words a warning or an error from its code and values. The patterns' syntax is described in
 * engine/support/warning.h and docs/languages.md. A test holds this against the C++.
 */
import type { Notice, Value, Values } from "../generated/results";

const MOST_LISTED = 12;

const valuesOf = (pattern: string): string[] =>
  [...pattern.matchAll(/\{(\w+)/g)].map(([, name]) => name ?? "");

export class Wording {
  /** `patterns` has each message's pattern by its code, and each plain name by "group.name". */
  constructor(
    private readonly tag: string,
    private readonly patterns: Record<string, string>,
  ) {}

  /** The plain name of a code name, or undefined. */
  name(group: string, name: string): string | undefined {
    return this.patterns[`${group}.${name}`];
  }

  /** A message with no pattern, or without its values, keeps its English. `places` are written in front. */
  say({ code, values, text }: Notice, places: string[] = []): string {
    const pattern = this.patterns[code];
    const given = { text, ...values };
    if (pattern === undefined || !valuesOf(pattern).every((name) => name in given)) return text;
    let said = this.fill(pattern, given);
    if (Array.isArray(values.file_rows)) said = this.withRows(said, values.file_rows, values);
    for (const place of ["file", "domain", "team", "design"]) {
      if (place in values && !valuesOf(pattern).includes(place))
        said = this.phrase(`at_${place}`, { place: values[place] ?? "", text: said });
    }
    return places.reduceRight((text, place) => this.phrase("at_file", { place, text }), said);
  }

  private fill(pattern: string, values: Values): string {
    return pattern.replace(/\{(\w+)\|?([^}]*)\}/g, (_, name: string, format: string) =>
      name === "units" ? this.units(values, format) : this.value(values[name] ?? null, format),
    );
  }

  private phrase(name: string, values: Values = {}): string {
    return this.fill(this.name("phrase", name) ?? "", values);
  }

  private withRows(text: string, rows: Value[], values: Values): string {
    const count = Number(values.file_row_count);
    const listed = this.andMore(this.list(rows, "all"), count - rows.length);
    return `${text}${text.endsWith("?") ? "" : "."} ${this.phrase("rows", { count, listed })}`;
  }

  private andMore(listed: string, more: number): string {
    return more > 0 ? this.phrase("and_more", { listed, more }) : listed;
  }

  private list(list: Value[], format: string): string {
    const whole = ["all", "or", "lines"].includes(format);
    const shown = whole ? list : list.slice(0, MOST_LISTED);
    const items = shown.map((item) => this.value(item, whole ? "" : format));
    if (format === "lines") return items.join("\n  ");
    const listed = items.join(format === "or" ? this.phrase("or") : ", ");
    return this.andMore(listed, list.length - items.length);
  }

  private units({ units, figures }: Values, format: string): string {
    if (!Array.isArray(units)) return units ? this.value(units, format) : this.phrase("withheld");
    if (!Array.isArray(figures)) return this.list(units, format);
    const each = (unit: Value, i: number): string =>
      `${this.value(unit, "")} (${this.value(figures[i] ?? null, format)})`;
    return this.list(units.map(each), "");
  }

  private value(value: Value, format: string): string {
    if (format.includes("=")) {
      const key = this.value(value, "");
      const choice = format.split("|").find((one) => one.startsWith(`${key}=`));
      return choice?.slice(key.length + 1) ?? key;
    }
    if (Array.isArray(value)) return this.list(value, format);
    if (typeof value === "number") return this.figure(value, format);
    if (value !== null && typeof value === "object") return this.say(value);
    const text = String(value);
    return format.startsWith("@") ? (this.name(format.slice(1), text) ?? text) : text;
  }

  private figure(value: number, format: string): string {
    if (format === "" || format === "g") {
      const maximumSignificantDigits = format === "g" ? 6 : 17;
      return value.toLocaleString(this.tag, { maximumSignificantDigits, useGrouping: false });
    }
    const decimals = format.endsWith(".1") ? 1 : 0;
    if (format.startsWith("%"))
      return this.phrase("percent", { number: this.grouped(100 * value, decimals) });
    if (format === "km") return `${this.grouped(value)} km`;
    if (format === "duration") return this.duration(value);
    if (format.startsWith(",")) return this.grouped(value, decimals);
    const [one = "", many = `${one}s`] = format.split("/");
    const single = new Intl.PluralRules(this.tag).select(value) === "one";
    return `${this.grouped(value)} ${single ? one : many}`;
  }

  private grouped(value: number, decimals = 0): string {
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    return value.toLocaleString(this.tag, digits);
  }

  private duration(ms: number): string {
    const minutes = Math.floor(Math.abs(ms) / 60_000);
    const [hours, days] = [Math.floor(minutes / 60), Math.floor(minutes / 1440)];
    if (minutes < 120) return this.phrase("minutes", { count: minutes });
    if (hours < 48) return this.phrase("hours", { count: hours });
    if (days < 730) return this.phrase("days", { count: days });
    return this.phrase("years", { count: Math.floor(days / 365) });
  }
}
