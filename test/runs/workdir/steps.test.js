import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { grapheneModel } from "../../../src/electronic/index.js";
import { selfConsistent } from "../../support/poles.js";
import { runTasks, WorkDir } from "../../../src/runs/index.js";
import { TaskStore } from "../../../src/runs/workdir/store.node.js";
import { flipBit, listener, resolvent, scratch } from "./support.js";

const model = grapheneModel({ size: [2, 2], boundary: "open" });
const hartree = { hartree: true, onsiteCoulomb: 6 };
const options = { electrons: 8, kT: 0.3, hubbard: 5, moments: "staggered", tol: 1e-3, ...hartree };
const plain = await selfConsistent(model, options);
const bitsOf = ({ up, down, history, converged }) => [up.data, down.data, history, converged];
const filesIn = (path, folder) => readdirSync(join(path, folder));

test("a run goes on when it is allowed more steps, and keeps only the last two", async () => {
  const path = scratch();
  const open = (more) => WorkDir.for("scf", path, model, { ...options, ...more });
  const short = await (await open({ maxSteps: 3, onWarning() {} })).run();
  expect(short).toMatchObject({ converged: false, steps: 3 });
  // The limit is stored for those who know only the directory.
  expect((await (await WorkDir.open(path, { onWarning() {} })).merge()).result.steps).toBe(3);

  const taken = [];
  const resumed = await open({ maxSteps: 50, onStep: ({ step }) => taken.push(step) });
  expect(bitsOf(await resumed.run())).toEqual(bitsOf(plain));
  expect(taken[0]).toBe(4);
  expect(["steps", "plan", "tasks", "pencils"].map((name) => filesIn(path, name).length)).toEqual([
    2, 0, 0, 0,
  ]);

  const again = await open({});
  expect(bitsOf(await again.run())).toEqual(bitsOf(plain));
  expect(again.tasks.computed).toBe(0);
  await expect(open({ hubbard: 4 })).rejects.toThrow("hubbard is 5 there");
  expect(JSON.parse(readFileSync(join(path, "manifest.json"))).formatVersion).toBe(3);
});

test("tasks and merges in turn finish a run, and a damaged step is taken again", async () => {
  const path = scratch();
  const { warnings, controls } = listener();
  let merged = await (await WorkDir.for("scf", path, model, options)).merge();
  while (merged.missing) {
    await runTasks(path, merged.missing);
    merged = await (await WorkDir.open(path)).merge();
  }
  expect(bitsOf(merged.result)).toEqual(bitsOf(plain));
  // A job that starts late finds that its task is no longer needed.
  expect(await runTasks(path, [0])).toEqual([]);

  const [latest] = filesIn(path, "steps").sort((a, b) => parseInt(b) - parseInt(a));
  flipBit(join(path, "steps", latest));
  expect(bitsOf(await (await WorkDir.open(path, controls)).run())).toEqual(bitsOf(plain));
  expect(warnings).toEqual([expect.stringMatching("its step will be taken again")]);
});

test("a term of one's own is refused", async () => {
  const terms = [{ name: "mine", evaluate() {} }];
  await expect(WorkDir.for("scf", scratch(), model, { ...options, terms })).rejects.toThrow(
    "cannot store the option terms",
  );
});

test("a run whose step is ended by another goes on from that one's", async () => {
  const path = scratch();
  const { warnings, controls } = listener();
  const workDir = await WorkDir.for("scf", path, model, { ...options, ...controls });
  let { missing } = await workDir.merge();
  for (; missing.length < 3; { missing } = await workDir.merge()) await runTasks(path, missing);
  await runTasks(path, missing.slice(1));
  const line =
    "scf --model graphene --size 2x2 --boundary open --electrons 8 --kt 0.3 --hubbard 5 " +
    "--moments staggered --tol 1e-3 --hartree --onsite-coulomb 6 --max-steps 2 --work-dir .";
  // The other run removes the stored tasks that this one is about to read.
  const write = vi.spyOn(TaskStore.prototype, "write").mockImplementation(function (...args) {
    write.mockRestore();
    expect(resolvent(path, line).stderr).toMatch("did not converge in 2 steps");
    this.write(...args);
  });
  expect(bitsOf(await workDir.selecting({ maxSteps: 50 }).run())).toEqual(bitsOf(plain));
  expect(warnings).toEqual([]);
});

// These fixtures are never written again.
describe("a stored directory of version 2", () => {
  const copyOf = (name) => {
    const path = scratch();
    const fixture = new URL(`../../fixtures/work-dir-v2/scf/${name}`, import.meta.url);
    cpSync(fixture, path, { recursive: true });
    return path;
  };
  const onWarning = expect.unreachable;

  test("that is finished is read back with no task run", async () => {
    const { result } = await (await WorkDir.open(copyOf("finished"), { onWarning })).merge();
    expect(result).toMatchObject({ converged: true, steps: 9 });
    expect(result.freeEnergy).toBeCloseTo(-12.759796883489772, 12);
  });

  test("that ended on a saddle goes on to the minimum", async () => {
    const result = await (await WorkDir.open(copyOf("saddle"), { onWarning })).run();
    expect(result.freeEnergy).toBeCloseTo(-12.759796883489772, 8);
  });

  test("on a saddle goes on once its next tasks are planned", async () => {
    const path = copyOf("saddle");
    expect(resolvent(path, "merge . --slurm --dry-run").stdout).toMatch("sbatch");
    const result = await (await WorkDir.open(path, { onWarning })).run();
    expect(result.freeEnergy).toBeCloseTo(-12.759796883489772, 8);
  });

  test("of charged graphene ends with the charge that it has", async () => {
    const charged = { electrons: 9, kT: 0.3, hartree: true, onsiteCoulomb: 9.3, maxSteps: 50 };
    const { energy } = await selfConsistent(model, { ...charged, neutral: 1 });
    const runs = [
      await WorkDir.for("scf", copyOf("charged"), model, { ...charged, onWarning }),
      await WorkDir.open(copyOf("charged"), { maxSteps: 50, onWarning }),
    ];
    for (const run of runs) expect((await run.run()).energy).toBeCloseTo(energy, 5);
  });

  test("of a bare matrix keeps the neutral filling that it was begun with", async () => {
    const { warnings, controls } = listener();
    const workDir = await WorkDir.open(copyOf("bare"), { ...controls, backend: "wasm" });
    const given = { ...workDir.problem.options, neutral: 2 / 3 };
    const { energy } = await selfConsistent(workDir.problem.system, given);
    expect((await workDir.run()).energy).toBeCloseTo(energy, 8);
    expect(warnings).toEqual([expect.stringMatching("was begun with the mean filling")]);
  });
});
