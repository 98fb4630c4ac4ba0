// The one-call steps of small blocks, against the same blocks taken kernel by kernel.
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Inversion, planFor } from "../../src/linalg/hierarchy/inversion.js";
import { SmallFronts } from "../../src/linalg/hierarchy/small-fronts.js";
import { Workspace } from "../../src/linalg/hierarchy/workspace.js";
import { Core } from "../../src/linalg/kernels/core.js";
import { instructionSets, nativeMachine } from "../../src/linalg/kernels/native/machine.js";
import { wasmMachine } from "../../src/linalg/kernels/wasm/machine.js";
import { preparePencil } from "../../src/linalg/pencil.js";
import { selectedInverse } from "../../src/linalg/index.js";
import { randomMatrix, randomStream } from "../support/random.js";

const machines = [
  ["wasm", wasmMachine],
  ...instructionSets().map((name) => [name, () => nativeMachine(name)]),
];

const cases = fc.record({
  size: fc.integer({ min: 20, max: 400 }),
  degree: fc.constantFrom(1, 2, 3, 5),
  complex: fc.boolean(),
  symmetry: fc.constantFrom("symmetric", "hermitian", "none"),
  diagonal: fc.constantFrom(0, 1, 8),
  shift: fc.constantFrom({ re: 0.3, im: 0.1 }, { re: 0, im: 1e-5 }, { re: 0.37, im: 0 }),
  keep: fc.constantFrom("nothing", "until-extracted", "factor"),
  seed: fc.nat(),
});

afterEach(() => vi.restoreAllMocks());

describe.each(machines)("on the %s kernels", (_name, machine) => {
  const workspace = new Workspace(new Core(machine()));

  function outcome({ analysis, pencil }, shift, keep) {
    const plan = planFor(pencil, shift, keep);
    const part = () => new Float64Array(analysis.mirror.length);
    const scratch = () => ({ re: part(), ...(plan.complex && { im: part() }) });
    const inversion = new Inversion(analysis, pencil, shift, plan, { workspace, scratch }).upward();
    const g = scratch();
    if (keep !== "nothing") inversion.downward(g);
    // Adding 0 turns −0 into 0.
    return [inversion.tally, ...Object.values(g)].map((numbers) => numbers.map((x) => x + 0));
  }

  test("G, the determinant and the inertia have the same bits either way", () => {
    const verdicts = [];
    const property = fc.property(cases, ({ shift, keep, seed, ...shape }) => {
      const problem = preparePencil(randomMatrix(shape, randomStream(seed)), undefined, {});
      const tries = vi.spyOn(SmallFronts.prototype, "eliminate");
      const inOneCall = outcome(problem, shift, keep);
      verdicts.push(...tries.mock.results.map(({ value }) => value));
      vi.spyOn(SmallFronts.prototype, "takes").mockReturnValue(false);
      const stepByStep = outcome(problem, shift, keep);
      vi.restoreAllMocks();
      expect(inOneCall).toEqual(stepByStep);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
    expect(verdicts.filter((isDone) => isDone).length).toBeGreaterThan(200);
    expect(verdicts.filter((isDone) => !isDone).length).toBeGreaterThan(200);
  });
});

test.each([200, 20_000])("a hub with %i leaves, each a block, has its closed form", async (n) => {
  const leaves = Array.from({ length: n }, (_, leaf) => leaf);
  const hubs = leaves.map(() => n);
  const re = new Float64Array(2 * n).fill(1);
  const star = { size: n + 1, rows: [...leaves, ...hubs], columns: [...hubs, ...leaves], re };
  const tree = {
    order: Int32Array.from([...leaves, n]),
    blockStart: Int32Array.from([...leaves, n, n + 1]),
    parent: Int32Array.from([...hubs, -1]),
  };
  const { results } = await selectedInverse(star, { tree, shifts: [{ re: 0, im: 1 }] });
  // G = 1/(−z + n/z) on the hub.
  expect(results[0].diagonal.im[n] * (n + 1)).toBeCloseTo(1, 11);
});
