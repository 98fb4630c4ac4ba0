/** Tiles as flat arrays. They stay factored. */
import { joined } from "../../complex.js";
import type { View } from "../../kernels/core.js";
import type { Column, Patch, TiledFactor } from "./factor.js";
import type { Tile } from "./tile.js";

/** A cluster's diagonal tile, and those below it. */
export interface TileColumn {
  readonly k: number;
  readonly diagonal: Tile;
  readonly column: Column;
}

export interface StoredTiles {
  /** For each tile: its column, its row, its side and its rank, which is 0 if it is dense. */
  readonly table: Int32Array;
  /** For each: its norm, its weights, and its one or two matrices as they lay in the heap. */
  readonly data: Float64Array;
}

export interface StoredPatches {
  /** For each patch: its column, its key, how many rows and columns, and then those. */
  readonly table: Int32Array;
  readonly data: Float64Array;
}

/** Stores the columns' tiles in the rows that it `keeps`. */
export function storeTiles(
  factor: TiledFactor,
  columns: readonly TileColumn[],
  keeps: (i: number) => boolean,
): StoredTiles {
  const { heap } = factor.hierarchy.workspace.core;
  const table: number[] = [];
  const runs: Float64Array[] = [];
  const add = (
    k: number,
    i: number,
    side: number,
    { left, right, weights, norm, columns }: Tile,
  ): void => {
    const run = ({ at, stride }: View): Float64Array =>
      heap.subarray(at, at + stride * (weights.length || columns));
    table.push(k, i, side, weights.length);
    runs.push(Float64Array.of(norm), weights, run(left), ...(right ? [run(right)] : []));
  };
  for (const { k, diagonal, column } of columns) {
    add(k, k, 0, diagonal);
    column.forEach((tiles, side) => tiles.forEach((tile, i) => keeps(i) && add(k, i, side, tile)));
  }
  return { table: Int32Array.from(table), data: joined(runs) };
}

/** Pushes the tiles on the factor's stack. */
export function restoreTiles(
  { hierarchy, clusters, sides }: TiledFactor,
  { table, data }: StoredTiles,
): TileColumn[] {
  const { workspace } = hierarchy;
  const restored: TileColumn[] = [];
  let at = 0;
  const read = (rows: number, columns: number): View => {
    const view = workspace.push(rows, columns);
    workspace.core.heap.set(data.subarray(at, (at += view.stride * columns)), view.at);
    return view;
  };
  for (let t = 0; t < table.length; t += 4) {
    const [k, i, side, rank] = table.subarray(t, t + 4);
    const [rows, columns, norm] = [clusters.size[i], clusters.size[k], data[at++]];
    const weights = data.slice(at, (at += rank));
    const left = read(rows, rank || columns);
    const right = rank > 0 ? read(columns, rank) : undefined;
    const tile = { rows, columns, left, right, isTransposed: false, weights, norm };
    if (i === k) restored.push({ k, diagonal: tile, column: sides.map(() => new Map()) });
    else restored[restored.length - 1].column[side].set(i, tile);
  }
  return restored;
}

/** Takes away all that still wait. */
export function takePatches({ patches }: TiledFactor): StoredPatches {
  const table: number[] = [];
  const runs: Float64Array[] = [];
  patches.forEach((waiting, k) => {
    for (const [key, list] of waiting) {
      for (const { rows, columns, values } of list) {
        table.push(k, key, rows.length, columns.length, ...rows, ...columns);
        runs.push(values);
      }
    }
    waiting.clear();
  });
  return { table: Int32Array.from(table), data: joined(runs) };
}

export function restorePatches(factor: TiledFactor, { table, data }: StoredPatches): void {
  const planes = factor.hierarchy.plan.complex ? 2 : 1;
  for (let t = 0, at = 0; t < table.length;) {
    const [k, key, m, n] = table.subarray(t, (t += 4));
    const patch: Patch = {
      rows: table.subarray(t, (t += m)),
      columns: table.subarray(t, (t += n)),
      values: data.subarray(at, (at += planes * m * n)),
    };
    factor.defer(k, key, patch);
  }
}
