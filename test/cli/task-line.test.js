// The quick reading of a task's line may decline, but must never differ from that of yargs.
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { readPlainLine } from "../../src/cli/commands/task/line.js";
import { runTaskCommand } from "../../src/cli/commands/task/run.js";
import { run } from "./run.js";

vi.mock("../../src/cli/commands/task/run.js");

const PLAIN = [
  "7",
  "0-3,9",
  "--threads=1",
  "--memory 2GB",
  "--backend wasm",
  "--ready-only",
  "--json",
];
const ODD = [
  "help",
  "-h",
  "--",
  "-",
  "-3",
  "--threads",
  "--threads=0",
  "--JSON",
  "--json=1",
  "--kt=1",
  "GB",
];

test("a launcher's line is read without yargs", () => {
  expect(readPlainLine(["run", "0-3,7", "--ready-only", "--threads=2", "--memory", "1GB"])).toEqual(
    {
      dir: "run",
      tasks: ["0-3,7"],
      "ready-only": true,
      threads: 2,
      memory: 1e9,
    },
  );
});

test("whatever is read without yargs, yargs reads alike", async () => {
  const word = fc.oneof(
    { arbitrary: fc.constantFrom(...PLAIN), weight: 4 },
    { arbitrary: fc.constantFrom(...ODD), weight: 1 },
  );
  let compared = 0;
  const property = fc.asyncProperty(fc.array(word, { maxLength: 4 }), async (words) => {
    const line = ["folder", "5", ...words].join(" ");
    const plain = readPlainLine(line.split(" "));
    if (!plain) return;
    runTaskCommand.mockClear();
    await run(`task ${line}`);
    expect(runTaskCommand.mock.lastCall[0]).toEqual({ ...plain, _: ["task"], $0: "resolvent" });
    compared++;
  });
  await fc.assert(property, { seed: 3, numRuns: 100 });
  expect(compared).toBeGreaterThan(30);
});
