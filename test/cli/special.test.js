import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import Papa from "papaparse";
import { afterAll, describe, expect, test, vi } from "vitest";
import { runCommandLine } from "../../src/cli/program.js";
import { InputError } from "../../src/support/errors.js";
import { decimalError, epsilons, referenceRows, rowsBeyond } from "../specialfns/reference.js";

const folder = mkdtempSync(join(tmpdir(), "resolvent-special-"));
const file = join(folder, "in.csv");
afterAll(() => rmSync(folder, { recursive: true }));

/** Runs the command in this process. An InputError is what makes it exit with status 2. */
async function special(words) {
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    vi.spyOn(process[stream], "write").mockImplementation((text) => (output[stream] += text));
  }
  const args = words.split(" ").map((word) => (word === "FILE" ? file : word));
  try {
    await runCommandLine(["special", ...args]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    output.refusal = error.message;
  } finally {
    vi.restoreAllMocks();
  }
  return output;
}

async function onTable(words, content) {
  writeFileSync(file, content);
  const output = await special(`${words} --table FILE`);
  return { ...output, rows: Papa.parse(output.stdout.trimEnd(), { header: true }).data };
}

const referenceFile = (name) => readFileSync(new URL(`../../data/${name}.csv`, import.meta.url));

describe("one value", () => {
  test.each([
    ["elliptic-pi 6.283185307179586 2 0.5", "-1.2541787338607364108"],
    ["fermi-dirac 0 0", Math.LN2],
    ["inverse-fermi-dirac 0 1", Math.log(Math.E - 1)],
    ["inverse-generalized-fermi-dirac 1.5 726.5682839651752 0", 20],
    ["generalized-fermi-dirac 1.5 2D1 0", "726.5682839651752334"],
    ["owen-t -1e-30 -inf", -0.25],
    ["owen-t -- -0 -1", -0.125],
    ["three-electron 0 0 0 0 0 0 1 1 1", (8 * Math.PI) ** 3],
  ])("%s", async (words, expected) => {
    const { stdout } = await special(words);
    expect(epsilons(Number(stdout), expected)).toBeLessThan(10);
  });

  test("--precise takes the three-electron exponents as exact decimals", async () => {
    const [{ value }] = referenceRows("three-electron");
    const { stdout } = await special("three-electron 0 0 0 -1 -1 -2 0.65 2.9 2.7 --precise");
    expect(decimalError(stdout.trim(), value)).toBeLessThan(1e-22);
  });

  test("--json keeps as text what a JSON number cannot hold", async () => {
    const precise = JSON.parse((await special("fermi-dirac --precise 0 0 --json")).stdout);
    expect(precise).toMatchObject({ result: Math.LN2, text: "6.9314718055994530941723e-1" });
    const infinite = JSON.parse((await special("elliptic-f 2 1 --json")).stdout);
    expect(infinite).toEqual({ name: "elliptic-f", result: null, text: "Infinity" });
  });

  test.each([
    ["bessel 1", /unknown function "bessel"; expected one of elliptic-b/],
    ["owen-t 1", /takes 2 arguments \(h, a\)/],
    ["owen-t 1 0x10", /^a must be a number/],
    ["owen-t 1 2 --fast", /unknown option --fast/],
    ["owen-t 1 2 --precise", /not for owen-t/],
    ["owen-t 1 2 --table FILE", /not both/],
    ["owen-t --table FILE --table FILE", /--table is given more than once/],
    ["owen-t --table no-such-file.csv", /no-such-file\.csv/],
    ["elliptic-f 1 2", /^ellipticF: for m > 1/],
  ])("%s is refused", async (words, message) => {
    const { refusal, stdout } = await special(words);
    expect(refusal).toMatch(message);
    expect(stdout).toBe("");
  });
});

describe("a table", () => {
  test.each([
    ...["B", "D", "F", "E", "J", "Pi"].map((X) => [`elliptic-${X.toLowerCase()}`, "elliptic", X]),
    ["generalized-fermi-dirac", "fermi-dirac", "value"],
    ["owen-t", "owen-t", "value"],
  ])("%s adds its result to the reference rows", async (name, table, column) => {
    const { rows } = await onTable(name, referenceFile(table));
    expect(rows).toMatchObject(referenceRows(table));
    expect(rowsBeyond(8, rows, (row) => epsilons(Number(row.result), row[column]))).toEqual([]);
  });

  const clean = "h,a\n0,1.0\n1.0e-100,-1.0\n";
  test.each([
    ["a byte-order mark and CRLF", `\uFEFF${clean.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\uFEFF${clean}`, "utf16le")],
    ["gzip", gzipSync(clean)],
    ["tabs and blank lines", "\nh\ta\n\n0\t1\n\n1e-100\t-1\n\n"],
    ["capitals and another order", "A,H\n1,0\n-1,1E-100"],
    ["Fortran's exponents", "h a\n 0.0D0  1.0D+00\n 1.0-100 -1.0d0\n"],
    ["a title", `Run 7, second try\n${clean}`],
    ["semicolons and decimal commas", "h;a\n0,0;1,0\n1,0e-100;-1,0\n"],
    ["no header", "0,1\n1e-100,-1\n"],
  ])("with %s reads like a clean one", async (_, content) => {
    const { rows, refusal } = await onTable("owen-t", content);
    expect(refusal).toBeUndefined();
    expect(rows.map(({ result }) => result)).toEqual(["0.125", "-0.125"]);
  });

  test("a bad row is named by its line, keeps its cells, and spoils no other", async () => {
    const lines = ["k,eta,note", "0,x,a", "", "-2,0,b", "0,5,1,5", "0,,c", '0,0,"d, e"', "0,nan,"];
    const { stdout, stderr, refusal } = await onTable("fermi-dirac", lines.join("\n"));
    expect(stdout).toBe(
      `k,eta,note,result\n0,x,a,\n-2,0,b,\n0,5,"1,5",\n0,,c,\n0,0,"d, e",${Math.LN2}\n0,NaN,,NaN\n`,
    );
    expect(stderr.trimEnd().split("\n")).toEqual([
      expect.stringMatching(/in\.csv, line 2: expected a number in column "eta"/),
      expect.stringMatching(/in\.csv, line 4: fermiDirac: k must be greater than -1/),
      expect.stringMatching(/in\.csv, line 5: expected 3 columns, got 4/),
      expect.stringMatching(/in\.csv, line 6: expected a number in column "eta"/),
    ]);
    expect(refusal).toBe("no result for 4 of 6 rows");
  });

  test("without a header, only a row with one cell to an argument is evaluated", async () => {
    const { stdout, stderr } = await onTable("owen-t", "0 1\n7 0 1\n");
    expect(stdout).toBe("h,a,result\n0,1,0.125\n7,0 1,\n");
    expect(stderr).toMatch(/line 2: expected 2 columns, got 3/);
    expect((await onTable("owen-t", "1,0,1\n2,0,1\n")).refusal).toMatch(/there is no header/);
  });

  test("a label such as #1 is no comment", async () => {
    const content = '# a remark\nid,h,a,note\n#1,0,1,#3\n# another\n"#2",0,1,5 # a\n';
    const { stdout, stderr } = await onTable("owen-t", content);
    expect(stdout).toBe("id,h,a,note,result\n#1,0,1,#3,0.125\n#2,0,1,5 # a,0.125\n");
    expect(stderr).toBe("");
  });

  test("an earlier result column is kept", async () => {
    const { stdout } = await onTable("owen-t", "h,a,result\n0,1,old\n");
    expect(stdout).toBe("h,a,result,result2\n0,1,old,0.125\n");
  });

  test("a missing column is named", async () => {
    const { refusal } = await onTable("elliptic-f", "phi,k\n1,0.5\n");
    expect(refusal).toMatch(
      /in\.csv: elliptic-f needs the columns phi, m, but the header has phi, k/,
    );
  });

  test("--json has a record for each row", async () => {
    const { stdout } = await onTable("owen-t --json", "h,a\n0,1\n0,?\n");
    expect(JSON.parse(stdout).rows).toEqual([
      { line: 2, cells: ["0", "1"], result: 0.125, text: "0.125" },
      { line: 3, cells: ["0", "?"], error: expect.stringMatching(/line 3: expected a number/) },
    ]);
  });
});

test("labels in a legacy encoding are refused, and those in UTF-8 pass through", async () => {
  const table = (label) => Buffer.concat([Buffer.from("h,a,label\n0,1,"), label, Buffer.of(10)]);
  writeFileSync(file, table(Buffer.of(0xd1, 0xf9, 0xc6, 0xb7)));
  expect((await special("owen-t --table FILE")).refusal).toMatch(
    /not UTF-8; save the file as UTF-8/,
  );
  writeFileSync(file, table(Buffer.from("样品")));
  expect(await special("owen-t --table FILE")).toEqual({
    stdout: "h,a,label,result\n0,1,样品,0.125\n",
    stderr: "",
  });
});
