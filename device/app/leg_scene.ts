/** The team's leg as a scene for the map, from the core and from the stored boundaries. */
import type { LegFacts, LegPlaces } from "../../web/generated/results";
import { LINK_COLOUR, type State, STATES } from "../../web/map/markers";
import { longitudeNear } from "../../web/map/outline";
import type { Scene } from "../../web/map/scene";
import { exchange } from "./core";
import type { MapFile } from "./map_files";

/** In the order of the core's MapState. */
export const LEG_STATES = STATES.filter((state) => state !== "forced");
const MOST_JOINED = 3000;
const ROUTE_COLOUR = "#00286b55";

export interface Leg {
  facts: LegFacts;
  scene: Scene;
  current?: number;
}

type Places = Pick<Scene, "names" | "outlines">;

/** These never change for one leg, and a large one takes a while to read. */
let kept: { key: string; places: Places } | undefined;

async function placesOf(device: string, leg: number, boundaries?: MapFile): Promise<Places> {
  const key = [device, leg, boundaries?.version].join();
  if (kept?.key === key) return kept.places;
  const { json, data } = await exchange<LegPlaces>("map_places", { leg });
  const names = new TextDecoder().decode(data).split("\0");
  const lines = (await boundaries?.content.text().catch(() => undefined))?.split("\n");
  const outlines = json.numbers?.map((at) => lines?.[at] ?? "") ?? lines?.slice(json.first_number);
  kept = { key, places: { names, outlines } };
  return kept.places;
}

function linesOf({ links, path }: LegFacts, count: number): Scene["lines"] {
  if (links) return [{ colour: LINK_COLOUR, paths: links }];
  const route = path ?? (count <= MOST_JOINED ? [...Array(count).keys()] : []);
  return [{ colour: ROUTE_COLOUR, paths: [route] }];
}

/** Nothing where the frame has no positions. `at` is the unit to mark, if the team chose it. */
export async function readLeg(
  device: string,
  at?: string,
  boundaries?: MapFile,
): Promise<Leg | undefined> {
  const { json: facts, data } = await exchange<LegFacts>("map", { psu: at });
  if (data.length === 0) return undefined;
  const floats = new Float32Array(data.buffer);
  const count = floats.length / 3;
  const [points, states] = [new Float64Array(2 * count), new Uint8Array(count)];
  const numberOf = (state: State): number => STATES.indexOf(state);
  const numbers = LEG_STATES.map(numberOf);
  for (let psu = 0; psu < count; psu++) {
    const x = floats[3 * psu] ?? 0;
    points[2 * psu] = facts.degrees ? longitudeNear(x, floats[0] ?? 0) : x;
    points[2 * psu + 1] = floats[3 * psu + 1] ?? 0;
    states[psu] = numbers[floats[3 * psu + 2] ?? 0] ?? 0;
  }
  const current = states.indexOf(numberOf("current"));
  const places = await placesOf(device, facts.leg, boundaries);
  return {
    facts,
    scene: { degrees: facts.degrees, points, states, lines: linesOf(facts, count), ...places },
    current: current < 0 ? undefined : current,
  };
}
