/** What a map shows. PSUs are numbered from 0. */

export interface Scene {
  /** Whether x and y are longitude and latitude. Otherwise they are on a plane. */
  degrees: boolean;
  /** x and y of each PSU in turn. Longitudes run on beyond 180 degrees. */
  points: ArrayLike<number>;
  /** Each PSU's place in STATES. */
  states?: ArrayLike<number>;
  /** Each PSU's team, or -1. Dots and polygons then take the teams' colours. */
  teams?: ArrayLike<number>;
  names?: string[];
  /** See outline.ts. A PSU without a polygon has an empty one, or none. */
  outlines?: string[];
  lines?: { colour: string; paths: number[][] }[];
  selected?: number;
  /** The reader's own position, and its accuracy in metres. */
  you?: { lon: number; lat: number; accuracy_m: number };
  /** How many times larger than usual its markers and names are. */
  magnify?: number;
}

/** A base map: a PMTiles file, wherever it is kept. */
export interface TileFile {
  /** It changes when the file does. */
  version: string;
  read: (offset: number, length: number) => Promise<ArrayBuffer>;
}

export interface ScaleBar {
  /** In metres, or in the frame's own units on a plane. */
  length: number;
  pixels: number;
}
