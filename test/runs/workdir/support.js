import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

/** A folder that lasts as long as the test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "resolvent-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Every file below a folder, with what would show that it was written again. */
export function snapshot(folder) {
  const files = readdirSync(folder, { recursive: true }).flatMap((name) => {
    const status = statSync(join(folder, name), { bigint: true });
    return status.isFile() ? [[name, `${status.ino} ${status.mtimeNs} ${status.size}`]] : [];
  });
  return Object.fromEntries(files);
}

export function flipBit(path, position) {
  const bytes = readFileSync(path);
  bytes[position ?? bytes.length >> 1] ^= 1;
  writeFileSync(path, bytes);
}

/** A result without what depends on the sitting. `toEqual` compares the rest bit for bit. */
export function numbersOf(result) {
  const plain = (array) => array && { data: [...array.data], shape: array.shape };
  const { density, local } = result;
  return { ...result, seconds: 0, threads: 0, density: plain(density), local: plain(local) };
}

/** Options that collect the warnings. */
export function listener() {
  const warnings = [];
  return { warnings, controls: { onWarning: (warning) => warnings.push(warning) } };
}

export const MAIN = fileURLToPath(new URL("../../../dist/cli/main.js", import.meta.url));

/** Runs the command in a folder. `line` is split at its spaces. */
export function resolvent(cwd, line, env = {}) {
  const options = { cwd, env: { ...process.env, ...env }, encoding: "utf8" };
  return spawnSync(process.execPath, [MAIN, ...line.split(" ")], options);
}

/** The environment in which the command is killed at a point: see kill-at.js. */
export const killedAt = (point) => ({
  NODE_OPTIONS: `--import=${new URL("kill-at.js", import.meta.url)}`,
  KILL_AT: point,
});
