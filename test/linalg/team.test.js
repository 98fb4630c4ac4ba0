import { describe, expect, test } from "vitest";
import { andersonModel } from "../../src/electronic/models/anderson.js";
import { TALLY_LENGTH } from "../../src/linalg/hierarchy/tally.js";
import { preparePencil } from "../../src/linalg/pencil.js";
import { splitTree } from "../../src/linalg/runner/split.js";
import { ordersOf, tryUntilDone } from "../../src/linalg/tasks/elimination.js";
import { Executor } from "../../src/linalg/tasks/execute.js";
import { obey, Team } from "../../src/linalg/tasks/team.js";
import { backends } from "../support/backends.js";

/** The task with followers that answer in this thread, each in a heap of its own; and alone. */
function bothWays(model, backend, threads, settings) {
  const { analysis, pencil } = preparePencil(model.matrix, undefined, model);
  const task = { kind: "inversion", diagonal: "G", elements: true, ...settings };
  const isComplex = pencil.h.im || task.shift.im !== 0;
  const unset = () => pencil.h.re.map(() => NaN);
  const common = {
    inverse: { re: unset(), ...(isComplex && { im: unset() }) },
    tally: new Float64Array(TALLY_LENGTH * analysis.parent.length),
  };
  const member = () => {
    const { workspace } = new Executor(analysis, backend);
    return { task, pencil, analysis, workspace, common };
  };
  const tries = [];
  const followers = splitTree(analysis, threads, Boolean(task.tiles)).map((roots, k) => {
    const [orders, answers] = [ordersOf(member()), []];
    const send = (order) => {
      if (order[0] === "begin" && k === 0) tries.push(order[1]);
      answers.push(obey(orders, order));
    };
    return { roots, link: { send, receive: () => answers.shift() } };
  });
  const split = tryUntilDone({ ...member(), team: new Team(analysis, followers, common) });
  expect(split).toEqual(new Executor(analysis, backend).execute(pencil, task));
  return { split, tries, subtrees: followers.flatMap(({ roots }) => roots).length };
}

describe.each(backends)("on %s, a team gives the same bits", (backend) => {
  const inField = andersonModel({ size: [90, 31], boundary: "open", flux: 0.1, seed: 2 });
  const sheet = andersonModel({ size: [64, 64], seed: 3 });
  const tiles = { mode: "on", tolerance: 1e-6 };

  test.each([
    [3, { re: 0.4, im: 0.1 }],
    [7, { re: 2, im: 0 }],
  ])("densely, %i ways at %o", (threads, shift) => {
    const { split, subtrees } = bothWays(inField, backend, threads, { shift });
    expect(subtrees).toBeGreaterThan(1);
    expect(split.residual).toBeLessThan(1e-9);
  });

  test.each([
    ["symmetric", 3, sheet, { re: 1, im: 0.3 }],
    ["real", 5, sheet, { re: -1, im: 0 }],
    ["unsymmetric", 4, inField, { re: 1, im: 0.3 }],
  ])("on %s tiles, %i ways", (_, threads, model, shift) => {
    const { split, subtrees } = bothWays(model, backend, threads, { shift, tiles });
    expect(subtrees).toBeGreaterThan(1);
    expect(split.compression.errorEstimate).toBeLessThan(1e-6);
  });

  test("where tiles are tried and given up", () => {
    const clean = andersonModel({ size: [64, 64], disorder: 0 });
    const shift = { re: 2, im: 1e-7 };
    const { split, tries } = bothWays(clean, backend, 3, { shift, tiles });
    expect([split.compression, tries[0], tries.at(-1).tiles]).toEqual([undefined, {}, null]);
  });
});
