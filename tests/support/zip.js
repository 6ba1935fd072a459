import zlib from "node:zlib";

/** A zip archive. Each entry is the middle of a gzip file, which also has its checksum. */
export function zipped(files) {
  const [entries, directory] = [[], []];
  const numbers = (...values) => Buffer.from(new Uint32Array(values).buffer);
  for (const [name, text] of Object.entries(files)) {
    const gzip = zlib.gzipSync(text);
    const data = gzip.subarray(10, -8);
    const header = Buffer.concat([
      Buffer.from([20, 0, 0, 0, 8, 0, 0, 0, 33, 0]),
      gzip.subarray(-8, -4),
      numbers(data.length, Buffer.byteLength(text), name.length),
    ]);
    const [offset, path] = [Buffer.concat(entries).length, Buffer.from(name)];
    directory.push(
      Buffer.from("PK\x01\x02\x14\0"),
      header,
      Buffer.alloc(10),
      numbers(offset),
      path,
    );
    entries.push(Buffer.from("PK\x03\x04"), header, path, data);
  }
  const [body, index] = [Buffer.concat(entries), Buffer.concat(directory)];
  const count = Object.keys(files).length * 0x10001;
  return Buffer.concat([
    body,
    index,
    numbers(0x06054b50, 0, count, index.length, body.length),
    Buffer.alloc(2),
  ]);
}
