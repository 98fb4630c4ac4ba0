/**
 * One inversion on several threads. Followers each take some subtrees; the leader takes the first
 * subtrees and all that lies above. Every block sees the same arithmetic as on one thread.
 */
import type { Values } from "../complex.js";
import { subtreeTimes, type Analysis } from "../hierarchy/analysis.js";
import type { Inversion } from "../hierarchy/inversion.js";
import { childrenOf, rootsOf } from "../hierarchy/tree.js";
import { ascend, descend, type Ports } from "../hierarchy/walk.js";

/** One end of an ordered channel between the leader and a follower. `receive` blocks. */
export interface Link {
  send(piece: object): void;
  receive(): object;
}

export interface Follower {
  readonly roots: readonly number[];
  readonly link: Link;
}

/** The roots of each follower's subtrees, for at most `threads` threads with the leader. */
export function splitTree(analysis: Analysis, threads: number): number[][] {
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
    const children = childrenOf(firstDescendant, heaviest).reverse();
    frontier = frontier.flatMap((root) => (root === heaviest ? children : root));
  }
  return best.groups.filter((roots) => roots.length > 0).slice(1);
}

/** Both passes over all but the followers' subtrees. Ends when the followers have ended too. */
export function lead(inversion: Inversion, inverse: Values, followers: readonly Follower[]): void {
  const links = new Map(followers.flatMap(({ roots, link }) => roots.map((root) => [root, link])));
  const ports: Ports = {
    roots: [...links.keys()],
    takeSchur: (root) => (links.get(root) as Link).receive(),
    giveInverse: (root, piece) => links.get(root)?.send(piece),
  };
  inversion.upward({ ports }).downward(inverse, { ports });
  for (const { link } of followers) link.receive();
}

/** Both passes over one follower's subtrees. */
export function follow({ hierarchy }: Inversion, inverse: Values, { roots, link }: Follower): void {
  for (const root of roots) {
    ascend(hierarchy, { root });
    link.send(hierarchy.takeSchur(root));
  }
  for (const root of roots.toReversed()) descend(hierarchy, inverse, { root }, link.receive());
  link.send({});
}
