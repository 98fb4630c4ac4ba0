import { randomUUID } from "node:crypto";
import { constants, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { Scratch } from "../../src/support/platform/scratch.node.js";
import { scratch } from "../runs/workdir/support.js";

// What a kill would leave: the folder's names just after each file is opened.
const disk = vi.hoisted(() => ({ insistsOnNames: false, seen: [] }));
vi.mock("node:fs", async (original) => {
  const fs = await original();
  const openSync = (path, flags, mode) => {
    const isNameless = typeof flags === "number";
    if (isNameless && disk.insistsOnNames) throw new Error("operation not supported");
    const file = fs.openSync(path, flags, mode);
    disk.seen.push(...fs.readdirSync(isNameless ? path : join(path, "..")));
    return file;
  };
  return { ...fs, openSync };
});

beforeEach(() => void Object.assign(disk, { insistsOnNames: false, seen: [] }));

const piece = { passed: 2, data: Float64Array.of(1, -2.5), places: [Int32Array.of(7)] };

function roundTrip(folder) {
  const shelf = new Scratch(folder);
  shelf.put("piece", piece);
  expect(shelf.get("piece")).toEqual(piece);
  shelf.remove("piece");
}

async function allowsNameless(folder) {
  const { closeSync, openSync } = await vi.importActual("node:fs");
  try {
    closeSync(openSync(folder, 0o20000000 | constants.O_DIRECTORY | constants.O_RDWR));
    return true;
  } catch {
    return false;
  }
}

test("a scratch file has no name at any moment, where the file system allows", async ({ skip }) => {
  const folder = scratch();
  skip(!(await allowsNameless(folder)));
  roundTrip(folder);
  expect(disk.seen).toEqual([]);
});

test("elsewhere it loses its name at once", () => {
  disk.insistsOnNames = true;
  const folder = scratch();
  roundTrip(folder);
  expect(disk.seen).toHaveLength(2);
  expect(readdirSync(folder)).toEqual([]);
});

test("the empty file of a run that was killed in between goes, and nothing else does", () => {
  const folder = scratch();
  const [stray, full, other] = [randomUUID(), randomUUID(), "notes"].map((name) =>
    join(folder, `.resolvent-${name}`),
  );
  writeFileSync(stray, "");
  writeFileSync(full, "data");
  writeFileSync(other, "");
  roundTrip(folder);
  expect([stray, full, other].map(existsSync)).toEqual([false, true, true]);
});
