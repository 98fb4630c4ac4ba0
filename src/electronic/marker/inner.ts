import type { Sheet } from "./sheet.js";

/**
 * 1 for each cell that is more than half as deep as the deepest, or for all if there is no edge.
 * Depth counts from open ends and from holes of 3 × 3 cells; a smaller one is a vacancy.
 */
export function innerCellsOf(sheet: Sheet): Uint8Array {
  const { size, periodic, cellOf } = sheet;
  const cells = size[0] * size[1];
  const isFilled = new Uint8Array(cells);
  for (const cell of cellOf) isFilled[cell] = 1;
  if (periodic.every(Boolean) && !isFilled.includes(0)) return isFilled;

  const fromSites = distances(sheet, (cell) => isFilled[cell] === 1);
  const isEnd = (at: number, axis: number): boolean =>
    !periodic[axis] && (at === 0 || at === size[axis] - 1);
  const depth = distances(
    sheet,
    (cell) =>
      fromSites[cell] > 1 || isEnd(Math.floor(cell / size[1]), 0) || isEnd(cell % size[1], 1),
  );
  const deepest = depth.reduce((most, each) => Math.max(most, each));
  return isFilled.map((_, cell) => Number(deepest <= 0 || 2 * depth[cell] > deepest));
}

/** The king's moves from each cell to the nearest source; −1 if there is none. */
function distances({ size, periodic }: Sheet, isSource: (cell: number) => boolean): Int32Array {
  const [nx, ny] = size;
  const distance = new Int32Array(nx * ny).map((_, cell) => (isSource(cell) ? 0 : -1));
  const queue = [...distance.keys()].filter((cell) => distance[cell] === 0);
  const moved = (at: number, axis: number): number =>
    periodic[axis] ? (at + size[axis]) % size[axis] : Math.max(0, Math.min(size[axis] - 1, at));
  for (const cell of queue) {
    for (let dx = -1; dx <= 1; dx++) {
      for (let dy = -1; dy <= 1; dy++) {
        const next = moved(Math.floor(cell / ny) + dx, 0) * ny + moved((cell % ny) + dy, 1);
        if (distance[next] >= 0) continue;
        distance[next] = distance[cell] + 1;
        queue.push(next);
      }
    }
  }
  return distance;
}
