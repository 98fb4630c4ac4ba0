import { subtreeTimes, type Analysis } from "../hierarchy/analysis.js";
import { layoutOf } from "../hierarchy/tiles/layout.js";
import { childrenOf, rootsOf } from "../hierarchy/tree.js";

/**
 * The roots of each follower's subtrees, for at most `threads` threads with the leader. With
 * tiles, each hangs from a tiled block.
 */
export function splitTree(analysis: Analysis, threads: number, isTiled = false): number[][] {
  const { firstDescendant } = analysis;
  const cost = subtreeTimes(analysis);
  let frontier = rootsOf(analysis);
  const total = frontier.reduce((sum, root) => sum + cost(root), 0);

  // Open the heaviest subtree again and again, and keep the cut with the shortest critical path.
  let best = { time: total, groups: [] as number[][] };
  for (let round = 0; round < 8 * threads && frontier.length > 0; round++) {
    const parallel = frontier.reduce((sum, root) => sum + cost(root), 0);
    const groups = Array.from({ length: threads }, (): number[] => []);
    const loads = new Float64Array(threads);
    let before = 0;
    for (const root of frontier) {
      const thread = Math.floor((threads * (before + cost(root) / 2)) / parallel);
      groups[thread].push(root);
      loads[thread] += cost(root);
      before += cost(root);
    }
    const time = total - parallel + Math.max(...loads);
    if (time < 0.99 * best.time) best = { time, groups };

    const heaviest = frontier.reduce((a, b) => (cost(b) > cost(a) ? b : a));
    if (isTiled && !layoutOf(analysis).tiled[heaviest]) break;
    const children = childrenOf(firstDescendant, heaviest).reverse();
    frontier = frontier.flatMap((root) => (root === heaviest ? children : root));
  }
  return best.groups.filter((roots) => roots.length > 0).slice(1);
}
