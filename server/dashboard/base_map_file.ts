/** The base map on the server, read in pieces. */
import type { TileFile } from "../../web/map/scene";
import { send } from "./api";

/** With `team`, it is that team's part. */
export function serverTiles(version: string, team?: string): TileFile {
  return {
    version,
    read: async (offset, length) =>
      (await send("base_map_piece", { version, team, offset, length })).arrayBuffer(),
  };
}
