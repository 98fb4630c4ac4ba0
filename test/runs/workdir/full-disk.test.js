import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { andersonModel } from "../../../src/electronic/index.js";
import { density } from "../../support/poles.js";
import { WorkDir } from "../../../src/runs/index.js";
import { ComputationError } from "../../../src/support/errors.js";
import { listener, numbersOf, scratch, snapshot } from "./support.js";

const disk = vi.hoisted(() => ({ room: Infinity, used: 0 }));

// A disk that takes what fits of a write, and then fails it.
vi.mock("node:fs", async (original) => {
  const fs = await original();
  const { ENOENT, ENOSPC } = (await import("node:os")).constants.errno;
  const writeFileSync = (file, piece) => {
    const bytes = Buffer.from(piece);
    fs.writeFileSync(file, bytes.subarray(0, Math.max(0, disk.room - disk.used)));
    disk.used += bytes.length;
    if (disk.used > disk.room) throw Object.assign(new Error(), { code: "ENOSPC", errno: -ENOSPC });
  };
  // An automounter's folder exists, and yet answers ENOENT to a new name in it.
  const mkdirSync = (path, options) => {
    if (options?.recursive) throw new Error("a recursive mkdir would try for ever");
    if (!path.endsWith("unmounted")) return fs.mkdirSync(path);
    throw Object.assign(new Error(), { code: "ENOENT", errno: -ENOENT });
  };
  return { ...fs, mkdirSync, writeFileSync };
});

const model = andersonModel({ size: [5, 4], disorder: 1 });
const options = { mu: 1.5, kT: 0.1, tol: 1e-8 };

async function runWithRoom(path, room, controls) {
  Object.assign(disk, { room, used: 0 });
  const workDir = await WorkDir.for("density", path, model, { ...options, ...controls });
  return { result: await workDir.run(), ...workDir.tasks };
}

test("wherever the disk fills, no partial file stays and no finished task is lost", async () => {
  const expected = numbersOf(await density(model, options));
  const { computed: all } = await runWithRoom(scratch(), Infinity);
  const needed = disk.used;
  const keptCounts = new Set();
  for (let room = 0; room < 0.9 * needed; room += Math.ceil(needed / 16)) {
    const path = scratch();
    const failure = await runWithRoom(path, room).catch((error) => error);
    expect(failure).toBeInstanceOf(ComputationError);
    expect(failure.message).toMatch(/cannot write .*no space left on device.*are kept/);
    const kept = snapshot(path);
    expect(readdirSync(path, { recursive: true }).join()).not.toContain("draft");

    const { warnings, controls } = listener();
    const { result, computed, reused } = await runWithRoom(path, Infinity, controls);
    expect(numbersOf(result)).toEqual(expected);
    expect(reused).toBe(Object.keys(kept).filter((name) => name.startsWith("tasks")).length);
    expect(computed).toBe(all - reused);
    expect(snapshot(path)).toMatchObject(kept);
    expect(warnings).toEqual([]);
    keptCounts.add(reused);
  }
  expect(keptCounts.size).toBeGreaterThan(3);
});

test("a result that no longer fits on the disk is still returned", async () => {
  const { result: expected } = await runWithRoom(scratch(), Infinity);
  const { warnings, controls } = listener();
  const { result } = await runWithRoom(scratch(), disk.used - 100, controls);
  expect(numbersOf(result)).toEqual(numbersOf(expected));
  expect(warnings).toEqual([expect.stringMatching(/result is not stored.*no space left/)]);
});

test("missing folders are made, and one that cannot be is refused", async () => {
  expect((await runWithRoom(join(scratch(), "a/b/run"), Infinity)).computed).toBeGreaterThan(0);
  const refused = runWithRoom(join(scratch(), "unmounted/run"), Infinity);
  await expect(refused).rejects.toThrow(/cannot write .*its folder does not exist/);
});
