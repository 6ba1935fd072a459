/** Writes names beside their PSUs, wherever there is room. */
import type { Surface } from "./canvas_layer";

export interface Label {
  text: string;
  x: number;
  y: number;
  /** A stop's. No name may cover its marker. */
  strong: boolean;
}

const CELL = 6;
const MOST_TRIED = 600;
const LONGEST_NAME = 30;

/** The earlier labels are the more important. */
export function paintLabels(surface: Surface, labels: Label[], magnify: number): void {
  const { context, width, height } = surface;
  const columns = Math.ceil(width / CELL);
  const taken = new Uint8Array(columns * Math.ceil(height / CELL));
  const [size, gap] = [12 * magnify, 7 * magnify];
  const cellsOf = (left: number, right: number, y: number): number[] => {
    const cells = [];
    for (let row = Math.floor((y - size / 2) / CELL); row * CELL < y + size / 2; row++) {
      for (let column = Math.round(left / CELL); column < Math.round(right / CELL); column++)
        cells.push(row * columns + column);
    }
    return cells;
  };
  const take = (cells: number[]): void => cells.forEach((cell) => (taken[cell] = 1));
  for (const { x, y, strong } of labels) if (strong) take(cellsOf(x - gap, x + gap, y));

  Object.assign(context, { textBaseline: "middle", strokeStyle: "#fff", lineWidth: 3 });
  for (const { text, x, y, strong } of labels.slice(0, MOST_TRIED)) {
    const name = text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME - 1)}…` : text;
    context.font = strong ? `600 ${size}px system-ui` : `${size - 1}px system-ui`;
    const length = context.measureText(name).width;
    const offset = strong ? gap + 2 : gap / 2 + 1;
    for (const left of [x + offset, x - offset - length]) {
      const cells = cellsOf(left, left + length, y);
      if (left < 0 || left + length > width || cells.some((cell) => taken[cell])) continue;
      // The names of other PSUs keep further apart, so that the stops stand out.
      for (const row of strong ? [0] : [-2, -1, 0, 1, 2]) {
        const margin = strong ? gap : 4 * gap;
        const [from, to] = [Math.max(left - margin, 0), Math.min(left + length + margin, width)];
        take(cellsOf(from, to, y + row * size));
      }
      context.strokeText(name, left, y);
      Object.assign(context, { fillStyle: strong ? "#000" : "#3d4350" }).fillText(name, left, y);
      break;
    }
  }
}
