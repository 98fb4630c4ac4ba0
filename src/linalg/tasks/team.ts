/**
 * One elimination on several threads. Followers each take some subtrees; the leader takes the rest, and
 * gives the orders. Every number comes from the same arithmetic as on one thread.
 */
import { shared } from "../../support/platform/memory.js";
import { mapParts, type Values } from "../complex.js";
import type { Skeleton } from "../hierarchy/analysis.js";
import type { Attempt } from "../hierarchy/tiles/attempts.js";
import type { BlockSolving } from "../hierarchy/tiles/check.js";
import { GivenUp, type Account } from "../hierarchy/tiles/passes.js";
import type { Half, TiledSubstitution, Vectors } from "../hierarchy/tiles/solve.js";
import type { Span } from "../hierarchy/tree.js";
import type { Ports } from "../hierarchy/walk.js";
import type { Retry } from "./tries.js";

/** What a follower does for each order. Each has one answer. */
export interface Orders {
  begin(retry: Retry): void;
  /** Gives the root's Schur complement. */
  up(root: number): object;
  down(root: number, boundary: object, cuts?: Attempt): void;
  solve(half: Half, span: Span, vectors: Vectors): void;
  account(): Account;
}

export type Order = { [Name in keyof Orders]: [Name, ...Parameters<Orders[Name]>] }[keyof Orders];

/** One end of an ordered channel between the leader and a follower. `receive` blocks. */
export interface Link {
  send(message: object): void;
  receive(): object;
}

export interface Follower {
  readonly roots: readonly number[];
  readonly link: Link;
}

/** What all threads write to, each in its own places. */
export interface Common {
  readonly inverse: Values;
  readonly tally: Float64Array;
}

/** A follower's answer, as plain data. */
export function obey(orders: Orders, [name, ...args]: Order): object {
  try {
    return { value: (orders[name] as (...given: unknown[]) => unknown)(...args) };
  } catch (error) {
    if (error instanceof GivenUp) return { isGivenUp: true };
    throw error;
  }
}

/** Answers orders, until an empty one. */
export function follow(orders: Orders, link: Link): void {
  for (let order; (order = link.receive() as Order).length > 0;) link.send(obey(orders, order));
}

/** The leader's view of its followers. */
export class Team {
  private readonly links = new Map<number, Link>();
  private readonly owed = new Map<Link, number>();
  private vectors?: Values[];

  constructor(
    private readonly skeleton: Skeleton,
    followers: readonly Follower[],
    readonly common: Common,
  ) {
    for (const { roots, link } of followers) {
      this.owed.set(link, 0);
      for (const root of roots) this.links.set(root, link);
    }
  }

  /** Starts the followers on their way up. */
  begin(retry: Retry): void {
    this.settle();
    this.common.tally.fill(0);
    for (const link of this.owed.keys()) this.order(link, "begin", retry);
    for (const [root, link] of this.links) this.order(link, "up", root);
  }

  ports(cuts?: Attempt): Ports {
    return {
      roots: [...this.links.keys()],
      takeSchur: (root) => {
        const link = this.links.get(root) as Link;
        // The answer to "begin" is empty.
        return (this.answer(link) ?? this.answer(link)) as object;
      },
      giveInverse: (root, boundary) =>
        this.order(this.links.get(root) as Link, "down", root, boundary, cuts),
    };
  }

  /** Waits until no follower is at work. */
  settle(): void {
    for (const [link, owed] of this.owed) {
      for (let k = 0; k < owed; k++) link.receive();
      this.owed.set(link, 0);
    }
  }

  dismiss(): void {
    this.settle();
    for (const link of this.owed.keys()) link.send([]);
  }

  /** The followers' shares, added to the leader's own. */
  account(own: Account): Account {
    this.settle();
    return [...this.owed.keys()].reduce(({ flops, doubles }, link) => {
      this.order(link, "account");
      const share = this.answer(link) as Account;
      return { flops: flops + share.flops, doubles: doubles + share.doubles };
    }, own);
  }

  /** Going up, subtrees add to the same sums, and so take turns. Going down they run side by side. */
  solving(own: TiledSubstitution): BlockSolving {
    const spans = this.spans();
    const pass = (half: Half, vectors: Vectors): void => {
      const isUp = half.startsWith("forward");
      for (const span of isUp ? spans : spans.toReversed()) {
        const link = this.links.get(span[1]);
        if (link) this.order(link, "solve", half, span, vectors);
        else own.run(half, span, vectors);
        if (isUp) this.settle();
      }
    };
    const solve = (halves: Half[], given: Values[], count: number): void => {
      const [x, b = x] = given.map((block, k) => this.sharedCopy(block, k));
      for (const half of halves) pass(half, { b, x, count });
      this.settle();
      given[0].re.set(x.re);
      given[0].im?.set(x.im as Float64Array);
    };
    return {
      forward: (b, x, count) => solve(["forwardDense", "forwardTiles"], [x, b], count),
      backward: (x, count) => solve(["backwardTiles", "backwardDense"], [x], count),
    };
  }

  /** All blocks in order: each follower's subtree, and what lies between them. */
  private spans(): Span[] {
    const { firstDescendant } = this.skeleton;
    const starts = [...this.links.keys()].flatMap((root) => [firstDescendant[root], root + 1]);
    const ends = [...new Set([0, ...starts, firstDescendant.length])];
    return ends.slice(1).map((end, k) => [ends[k], end - 1]);
  }

  private sharedCopy(block: Values, slot: number): Values {
    const { length } = block.re;
    const kept = (this.vectors ??= []);
    if (!(kept[slot]?.re.length >= length))
      kept[slot] = mapParts(block, () => shared(Float64Array, length));
    const copy = mapParts(kept[slot], (part) => part.subarray(0, length));
    copy.re.set(block.re);
    copy.im?.set(block.im as Float64Array);
    return copy;
  }

  private order(link: Link, ...order: Order): void {
    link.send(order);
    this.owed.set(link, (this.owed.get(link) as number) + 1);
  }

  private answer(link: Link): unknown {
    this.owed.set(link, (this.owed.get(link) as number) - 1);
    const { value, isGivenUp } = link.receive() as { value?: unknown; isGivenUp?: true };
    if (isGivenUp) throw new GivenUp();
    return value;
  }
}
