// Runs the command in a temporary folder, and reads its files with none of the library's readers.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "shell-quote";
import { expect, onTestFinished, vi } from "vitest";
import { runCommandLine } from "../../src/cli/program.js";

export const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** The working directory for the rest of one test, holding `files`. */
export function workspace(files = {}) {
  const [home, folder] = [process.cwd(), mkdtempSync(join(tmpdir(), "resolvent-"))];
  process.chdir(folder);
  onTestFinished(() => {
    process.chdir(home);
    rmSync(folder, { recursive: true });
  });
  for (const [name, content] of Object.entries(files)) writeFileSync(name, content);
  return { list: () => readdirSync(folder).sort() };
}

/** Runs the built command as a process of its own. */
export function spawned(line, nodeFlags = []) {
  return spawnSync(process.execPath, [...nodeFlags, MAIN, ...parse(line)], { encoding: "utf8" });
}

/** Runs a command line in this process, which is far quicker, and returns what it printed. */
export async function run(line) {
  const printed = { stdout: "", stderr: "" };
  const spies = [
    vi.spyOn(process.stdout, "write").mockImplementation((text) => (printed.stdout += text)),
    vi.spyOn(process.stderr, "write").mockImplementation((text) => (printed.stderr += text)),
    vi.spyOn(console, "log").mockImplementation((text) => (printed.stdout += `${text}\n`)),
  ];
  try {
    await runCommandLine(parse(line));
    return printed;
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

export async function json(line) {
  return JSON.parse((await run(`${line} --json`)).stdout);
}

/** Matrix Market text from dense rows of numbers or [re, im] pairs. */
export function matrixMarket(rows) {
  const isComplex = rows.flat().some(Array.isArray);
  const entries = rows.flatMap((row, i) =>
    row.flatMap((value, j) => {
      const parts = [value, 0].flat().slice(0, isComplex ? 2 : 1);
      return value === 0 ? [] : `${i + 1} ${j + 1} ${parts.join(" ")}\n`;
    }),
  );
  const banner = `%%MatrixMarket matrix coordinate ${isComplex ? "complex" : "real"} general`;
  return `${banner}\n${rows.length} ${rows[0].length} ${entries.length}\n${entries.join("")}`;
}

/** A function that gives a written matrix's entry as [re, im], counting from 1. */
export function readMatrix(path) {
  const [banner, ...lines] = readFileSync(path, "utf8").trim().split("\n");
  const entries = new Map();
  for (const line of lines.filter((text) => !text.startsWith("%")).slice(1)) {
    const [i, j, re, im = 0] = line.split(" ").map(Number);
    if (!banner.endsWith("general")) {
      entries.set(`${j} ${i}`, [re, banner.endsWith("hermitian") ? -im : im]);
    }
    entries.set(`${i} ${j}`, [re, im]);
  }
  return (i, j) => entries.get(`${i} ${j}`);
}

/** Complex values come as re, im, re, im, … */
export function readNpy(path) {
  const bytes = readFileSync(path);
  const start = 10 + bytes.readUInt16LE(8);
  const [, type, shape] = /'descr': '(.*?)'.*\((.*)\)/.exec(bytes.toString("latin1", 10, start));
  const values = new Float64Array(Uint8Array.from(bytes.subarray(start)).buffer);
  return { type, shape: shape.match(/\d+/g).map(Number), values: [...values] };
}

export function readCsv(path) {
  const [header, ...lines] = readFileSync(path, "utf8").trim().split("\n");
  return { header, rows: lines.map((line) => line.split(",").map(Number)) };
}

export { expectClose } from "../electronic/models/dense.js";

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export async function expectRefusal(line, message) {
  const error = await run(line).catch((thrown) => thrown);
  expect(error.name).toBe("InputError");
  expect(error.message).toMatch(message);
}
