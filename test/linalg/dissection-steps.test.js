import fc from "fast-check";
import { expect, test } from "vitest";
import { coarsen } from "../../src/linalg/dissection/coarsen.js";
import {
  cutCost,
  LOWER,
  SEPARATOR,
  sidesOf,
  sweep,
  UPPER,
} from "../../src/linalg/dissection/cut.js";
import { eliminationTree } from "../../src/linalg/dissection/elimination-tree.js";
import { GainQueue } from "../../src/linalg/dissection/gain-queue.js";
import { minimumDegree } from "../../src/linalg/dissection/minimum-degree.js";
import { Refiner } from "../../src/linalg/dissection/refine.js";
import { mergeTwins } from "../../src/linalg/dissection/twins.js";
import { forEachEntry, latticeOf, patternOf, randomSource } from "./dissection-graphs.js";
import { eliminationGame } from "./dissection-oracle.js";

const sum = (values) => [...values].reduce((a, b) => a + b, 0);

function graphOf({ size, rowStart, columns }, weight) {
  return { size, start: rowStart, neighbours: columns, weight, totalWeight: sum(weight) };
}

/** Checks a property on random graphs with weights. `below(n)` draws further integers. */
function forRandomGraphs(check) {
  const sizes = fc.integer({ min: 2, max: 70 });
  const property = fc.property(sizes, fc.nat(4), fc.nat(), (size, degree, seed) => {
    const random = randomSource(seed);
    const below = (n) => Math.floor(n * random());
    const pattern = patternOf(size, (couple) => {
      for (let k = 0; k < degree * size; k++) couple(below(size), below(size));
    });
    const graph = graphOf(
      pattern,
      new Int32Array(size).map(() => 1 + below(3)),
    );
    const order = graph.weight.map((_, v) => v);
    order.forEach((v, k) => {
      const other = below(k + 1);
      [order[k], order[other]] = [order[other], v];
    });
    check({ pattern, graph, order, below });
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
}

/** The cost of a cut, which must leave no edge between its sides. */
function priceOf(pattern, { weight }, side, limit) {
  let crossing = 0;
  forEachEntry(pattern, (i, j) => (crossing += side[i] === LOWER && side[j] === UPPER));
  expect(crossing).toBe(0);
  const weigh = (which) => sum(weight.filter((_, v) => side[v] === which));
  return cutCost(weigh(LOWER), weigh(UPPER), weigh(SEPARATOR), limit);
}

test("the elimination tree has the parents and boundaries that elimination gives", () => {
  forRandomGraphs(({ pattern, graph, order }) => {
    const position = order.map((_, v) => order.indexOf(v));
    const tree = eliminationTree(graph, position);
    const { neighbours, eliminate } = eliminationGame(pattern);
    for (const v of order) {
      const later = [...neighbours[v]].sort((a, b) => position[a] - position[b]);
      const node = tree.vertex.indexOf(v);
      expect(tree.vertex[tree.parent[node]]).toBe(later[0]);
      expect(tree.boundary[node]).toBe(sum(later.map((u) => graph.weight[u])));
      eliminate(v);
    }
  });
});

test("minimum degree takes a vertex of least degree, its neighbours outside the leaf counted", () => {
  forRandomGraphs(({ pattern, graph, order, below }) => {
    const leaf = order.slice(below(graph.size));
    const scratch = new Int32Array(graph.size);
    const turn = minimumDegree(graph, leaf, scratch);
    expect(sum(scratch)).toBe(0);
    const { neighbours, eliminate } = eliminationGame(pattern);
    const waiting = Array.from(leaf, (_, step) => leaf[turn.indexOf(step)]);
    while (waiting.length > 0) {
      const degrees = waiting.map((v) => neighbours[v].size);
      expect(degrees[0]).toBe(Math.min(...degrees));
      eliminate(waiting.shift());
    }
  });
});

test("a sweep finds the cheapest threshold, and refinement never makes its cut dearer", () => {
  forRandomGraphs(({ pattern, graph, order }) => {
    const limit = Math.ceil(0.7 * graph.totalWeight);
    const key = order.map((k) => k % 6);
    const prices = Array.from({ length: Math.max(...key) }, (_, threshold) =>
      priceOf(pattern, graph, sidesOf(graph, { key, threshold }), limit),
    );
    const best = sweep(graph, key, 6, limit);
    expect([best.cost, prices[best.threshold]]).toEqual(Array(2).fill(Math.min(...prices)));

    const { side, cost } = new Refiner(graph.size).refine(graph, sidesOf(graph, best), limit);
    expect(cost).toBe(priceOf(pattern, graph, side, limit));
    expect(cost).toBeLessThanOrEqual(best.cost);
  });
});

test("refinement thins a thick, lopsided cut of a strip to one central row", () => {
  const { pattern } = latticeOf([41, 5], { periodic: false });
  const graph = graphOf(pattern, new Int32Array(205).fill(1));
  const thick = graph.weight.map((_, v) => (v < 42 ? LOWER : v < 63 ? SEPARATOR : UPPER));
  const { cost } = new Refiner(205).refine(graph, thick, 144);
  expect(cost).toBe(cutCost(100, 100, 5, 144));
});

test("coarsening sums the weights of vertices and of edges", () => {
  forRandomGraphs(({ pattern, graph }) => {
    const edgeWeight = pattern.columns.map(() => 1);
    const { coarse, image } = coarsen({ graph, edgeWeight }, 4);
    const { size, start, neighbours, weight } = coarse.graph;
    expect(weight).toEqual(
      weight.map((_, c) => sum(graph.weight.filter((_, v) => image[v] === c))),
    );
    expect(Math.max(...weight)).toBeLessThanOrEqual(4);

    const expected = new Int32Array(size * size);
    forEachEntry(
      pattern,
      (i, j) => image[i] !== image[j] && expected[image[i] * size + image[j]]++,
    );
    const found = new Int32Array(size * size);
    let e = 0;
    forEachEntry({ size, rowStart: start, columns: neighbours }, (c, d) => {
      found[c * size + d] = coarse.edgeWeight[e++];
    });
    expect(found.join()).toBe(expected.join());
  });
});

test("sites are merged exactly when their rows are equal", () => {
  forRandomGraphs(({ pattern: atoms, below }) => {
    const atomOf = Array.from({ length: 60 }, () => below(atoms.size));
    const { neighbours } = eliminationGame(atoms);
    const pattern = patternOf(60, (couple) => {
      atomOf.forEach((a, i) =>
        atomOf.forEach((b, j) => (a === b || neighbours[a].has(b)) && couple(i, j)),
      );
    });
    const classes = new Map();
    for (let i = 0; i < 60; i++) {
      const row = pattern.columns.subarray(pattern.rowStart[i], pattern.rowStart[i + 1]).join();
      classes.set(row, [...(classes.get(row) ?? []), i]);
    }
    const { graph, sites } = mergeTwins(pattern);
    expect([...sites.members]).toEqual([...classes.values()].flat());
    expect([...graph.weight]).toEqual([...classes.values()].map(({ length }) => length));
  });
});

test("the gain queue yields its vertices by falling gain, after any raises", () => {
  forRandomGraphs(({ order, below }) => {
    const queue = new GainQueue(order.length);
    const gain = order.map(() => below(20) - 10);
    for (const v of order) queue.push(v, gain[v]);
    const waiting = new Set(order);
    while (queue.size > 0) {
      const [raised, amount] = [below(order.length), below(8)];
      queue.raise(raised, amount);
      gain[raised] += amount;
      const highest = Math.max(...[...waiting].map((v) => gain[v]));
      const top = queue.pop();
      expect([gain[top], waiting.delete(top)]).toEqual([highest, true]);
    }
    expect(waiting.size).toBe(0);
  });
});
