/** How a PSU is marked. Shapes differ as well as colours, for glare and for colour-blind eyes. */

export interface Marker {
  fill: string;
  stroke?: string;
  /** SVG path data, around its centre. */
  path: string;
}

/** In the order of the server's PsuState. Those after "skipped" are stops. */
export const STATES = [
  "ahead",
  "skipped",
  "visited",
  "forced",
  "hot",
  "unreachable",
  "to_visit",
  "current",
] as const;
export type State = (typeof STATES)[number];
export const FIRST_STOP_STATE = STATES.indexOf("visited");

const DOT = "M-2.5-2.5h5v5h-5z";
const SQUARE = "M-5-5h10v10h-10z";
const DIAMOND = "M0-7l7 7l-7 7l-7-7z";

export const MARKERS: Record<State | "you", Marker> = {
  ahead: { fill: "#4f7fd0", path: DOT },
  skipped: { fill: "#777777", path: DOT },
  visited: { fill: "#00552b", path: SQUARE },
  forced: { fill: "#c26a00", path: DIAMOND },
  hot: { fill: "#b00020", path: "M0-8l8 14h-16z" },
  unreachable: {
    fill: "#000000",
    path: "M-4-6l4 4l4-4l2 2l-4 4l4 4l-2 2l-4-4l-4 4l-2-2l4-4l-4-4z",
  },
  to_visit: { fill: "#ffffff", stroke: "#00286b", path: "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0" },
  current: { fill: "#ffd500", stroke: "#000000", path: "M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0" },
  you: { fill: "#0047d6", path: DIAMOND },
};

const TEAM_COLOURS = [
  ...["#1f5fbf", "#c2185b", "#00808a", "#8a5a00", "#7b2d8e"],
  ...["#4d6b00", "#d9480f", "#343a40", "#1098f7", "#b8960c"],
];
export const teamColour = (team: number): string => TEAM_COLOURS[team % TEAM_COLOURS.length] ?? "";
export const teamMarker = (team: number): Marker => ({ fill: teamColour(team), path: SQUARE });

export const LINK_COLOUR = "#b00020";
export const LAND_COLOUR = "#f7f4ea";
export const SEA_COLOUR = "#c5def2";
