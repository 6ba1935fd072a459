/** A file's size in the language with that tag, as "12 MB" or "12 Mo". */
export function sizeText(bytes: number, tag: string): string {
  const [unit, each] = bytes < 1e6 ? ["kilobyte", 1e3] : ["megabyte", 1e6];
  return (bytes / each).toLocaleString(tag, { style: "unit", unit, maximumSignificantDigits: 3 });
}
