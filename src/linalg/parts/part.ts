import { mapParts, pick } from "../complex.js";
import { boundaryRanks, isStub, type Analysis } from "../hierarchy/analysis.js";
import type { Pencil } from "../hierarchy/pencil.js";
import type { Scaling } from "../hierarchy/scaling.js";
import { tilingOf, type Tiling } from "../hierarchy/tiles/tiling.js";
import { branchOf, placeOf, type Branch, type Cut } from "./cut.js";

/**
 * All that the stages of one region need of the problem. Its sites are its own, in their order of
 * elimination, and then the halo: the boundary of its last block, or with tiles all the clusters
 * which that touches. Its entries are those whose first site to go is its own, in their old order.
 */
export interface Part {
  readonly analysis: Analysis;
  readonly pencil: Pencil;
  /** The whole's number for each block, site and entry. */
  readonly blocks: Int32Array;
  readonly sites: Int32Array;
  readonly entries: Int32Array;
  /** The part that each stub stands for, in order. */
  readonly children: readonly number[];
  /** Clusters keep their numbers. */
  readonly tiling?: Omit<Tiling, "tiled"> & { readonly tiled: Int32Array };
}

export function extractPart(analysis: Analysis, pencil: Pencil, cut: Cut, index: number): Part {
  const { blocks, ...tree } = branchOf(analysis, cut, index);
  const tiling = cut.isTiled ? tilingOf(analysis, cut.isWide) : undefined;
  const last = blocks.length - 1;
  const boundary = boundaryRanks(analysis, blocks[last]);
  const halo = tiling ? wholeClusters(tiling, boundary) : boundary;

  const own = tree.blockStart[last + 1];
  const ranks = new Int32Array(own + halo.length);
  const placeInParent = new Int32Array(tree.boundaryStart[last + 1]);
  blocks.forEach((block, b) => {
    for (
      let r = tree.blockStart[b], rank = analysis.blockStart[block];
      r < tree.blockStart[b + 1];
      r++
    )
      ranks[r] = rank++;
    const places = analysis.placeInParent.subarray(
      analysis.boundaryStart[block],
      analysis.boundaryStart[block + 1],
    );
    placeInParent.set(places, tree.boundaryStart[b]);
  });
  ranks.set(halo, own);
  placeInParent.set(
    boundary.map((rank) => placeOf(ranks, rank, own, ranks.length)),
    tree.boundaryStart[last],
  );

  const sites = ranks.map((rank) => analysis.order[rank]);
  const { entries, ...rows } = rowsOf(analysis, sites, own);
  const { h, s, symmetric, definite, gauge } = pencil;
  const onEntries = (part: Float64Array): Float64Array => pick(part, entries);
  return {
    analysis: { ...tree, ...rows, placeInParent, order: sites.map((_, r) => r), flops: 0 },
    pencil: {
      h: mapParts(h, onEntries),
      s: s && mapParts(s, onEntries),
      symmetric,
      definite,
      gauge: gauge && sites.map((site) => gauge[site]),
    },
    blocks,
    sites,
    entries,
    children: cut.regions[index].children,
    tiling: tiling && tilingOn(analysis, tiling, { blocks, ...tree }, ranks),
  };
}

export function scalingOn({ rows, columns }: Scaling, sites: Int32Array): Scaling {
  return { rows: pick(rows, sites), columns: pick(columns, sites) };
}

type Rows = Pick<Analysis, "pattern" | "mirror" | "diagonalEntry" | "placeInFront"> & {
  readonly entries: Int32Array;
};

/** The pattern among `sites`, without what lies off the diagonal between two of the halo. */
function rowsOf(analysis: Analysis, sites: Int32Array, own: number): Rows {
  const whole = analysis.pattern;
  const size = sites.length;
  // Counted from 1, so that the pages of other sites are never written.
  const local = new Int32Array(whole.size);
  let most = 0;
  for (let i = 0; i < size; i++) {
    local[sites[i]] = i + 1;
    most += whole.rowStart[sites[i] + 1] - whole.rowStart[sites[i]];
  }

  const [rowStart, diagonalEntry] = [new Int32Array(size + 1), new Int32Array(size)];
  const [columns, entries, mirror, placeInFront] = [0, 1, 2, 3].map(() => new Int32Array(most));
  let count = 0;
  for (let i = 0; i < size; i++) {
    for (let e = whole.rowStart[sites[i]]; e < whole.rowStart[sites[i] + 1]; e++) {
      const j = local[whole.columns[e]] - 1;
      if (j < 0 || (j !== i && Math.min(i, j) >= own)) continue;
      if (j === i) diagonalEntry[i] = mirror[count] = count;
      if (j < i)
        mirror[
          (mirror[count] = placeOf(entries, analysis.mirror[e], rowStart[j], rowStart[j + 1]))
        ] = count;
      columns[count] = j;
      placeInFront[count] = analysis.placeInFront[e];
      entries[count++] = e;
    }
    rowStart[i + 1] = count;
  }
  return {
    pattern: { size, rowStart, columns: columns.subarray(0, count) },
    diagonalEntry,
    mirror: mirror.subarray(0, count),
    placeInFront: placeInFront.subarray(0, count),
    entries: entries.subarray(0, count),
  };
}

/** All the ranks of the clusters that hold one of `ranks`. */
function wholeClusters({ start, size }: Tiling, ranks: Int32Array): Int32Array {
  const clusters = new Set(ranks.map((rank) => placeOf(start, rank, 0, start.length)));
  return Int32Array.from(
    [...clusters].flatMap((k) => Array.from({ length: size[k] }, (_, t) => start[k] + t)),
  );
}

function tilingOn(
  analysis: Analysis,
  tiling: Tiling,
  branch: Branch,
  ranks: Int32Array,
): Part["tiling"] {
  const { blocks } = branch;
  const start = tiling.start.map((rank) => {
    const r = placeOf(ranks, rank, 0, ranks.length);
    return ranks[r] === rank ? r : -1;
  });
  const firstOf = new Int32Array(blocks.length + 1);
  blocks.forEach((block, b) => {
    firstOf[b] = tiling.firstOf[isStub(branch, b) ? analysis.firstDescendant[block] : block];
    firstOf[b + 1] = tiling.firstOf[block + 1];
  });
  const tiled = blocks.map((block) => tiling.tiled[block]);
  return { ...tiling, tiled, trial: blocks.indexOf(tiling.trial), start, firstOf };
}
