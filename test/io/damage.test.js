import { constants, deflateRawSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { createTar } from "nanotar";
import { describe, expect, test } from "vitest";
import { readPotential } from "../../src/io/potential/file.js";
import { andersonModel } from "../../src/electronic/models/anderson.js";
import { InputError } from "../../src/support/errors.js";
import * as files from "./fixtures.js";

const { bytesOf, dense, read, REAL, WRITERS } = files;

/** Every truncation, and seeded overwrites, insertions and deletions. */
function* damaged(content) {
  const bytes = Buffer.from(bytesOf(content));
  const step = Math.ceil(bytes.length / 300);
  for (let length = 0; length < bytes.length; length += step) yield bytes.subarray(0, length);
  const filling = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc
      .constantFrom("9999999999", "-", "0", "\n", " ", "e", '"', "\xff\xff\xff\x7f")
      .map((text) => Buffer.from(text, "latin1")),
  );
  const edit = fc.tuple(
    fc.nat(Math.min(bytes.length - 1, 800)),
    filling,
    fc.constantFrom(0, 1, undefined),
  );
  for (const [at, added, removed = added.length] of fc.sample(edit, {
    seed: 8,
    numRuns: 300,
    unbiased: true,
  })) {
    yield Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  }
}

/** The result, or undefined after a refusal in one line that names the file. */
async function outcome(attempt) {
  try {
    return await attempt;
  } catch (error) {
    if (!(error instanceof InputError) || !/^h\b.*$/.test(error.message)) throw error;
  }
}

const HOME = [{ cell: [0, 0, 0], rows: REAL }];

describe("a damaged file ends in a result or a clear refusal", () => {
  test.each(Object.keys(WRITERS))("%s", async (format) => {
    let refused = 0;
    for (const bytes of damaged(WRITERS[format](REAL))) {
      await outcome(read(bytes));
      if (!(await outcome(read(bytes, { format })))) refused++;
    }
    expect(refused).toBeGreaterThan(200);
  });

  const lattice = andersonModel({ size: [2, 2] });
  const beside = (name) => (bytes) => read({ "h_hr.dat": files.hr(HOME), [name]: bytes });
  test.each([
    [
      "tar",
      createTar([{ name: "a.mtx", data: files.matrixMarket(REAL), attrs: { mtime: 1 } }]),
      read,
    ],
    ["JSON model", '{"size": [3], "hoppings": [{"cell": [1], "value": -1.5}]}', read],
    [
      "_wsvec.dat",
      files.wsvec(HOME, () => [[0, 0, 0]]),
      (bytes) => read({ "h/_hr.dat": files.hr(HOME), "h/_wsvec.dat": bytes }),
    ],
    [
      ".win",
      "begin unit_cell_cart\n1 0 0\n0 1 0\n0 0 1\nend unit_cell_cart\n",
      async (bytes) => (await beside("h.win")(bytes)).geometry.positions,
    ],
    [
      "potential table",
      "x;y;V\n0;0;1,5\n0;1;2\n1;0;3\n1;1;4\n",
      (bytes) => readPotential(bytes, "h", lattice, { onWarning: () => {} }),
    ],
    [
      "potential array",
      files.npyFile("<f8", [2, 2], new Float64Array(4)),
      (bytes) => readPotential(bytes, "h", lattice, { onWarning: () => {} }),
    ],
  ])("%s", async (_, content, attempt) => {
    let refused = 0;
    for (const bytes of damaged(content)) if (!(await outcome(attempt(bytes)))) refused++;
    expect(refused).toBeGreaterThan(30);
  });
});

test.each([
  ["gzip", gzipSync(files.npy(REAL))],
  ["stored gzip", gzipSync(files.matrixMarket(REAL), { level: 0 })],
  ["npz", files.npz(REAL)],
])("damage to %s never changes the matrix unnoticed", async (_, content) => {
  for (const bytes of damaged(content)) {
    const system = await outcome(read(bytes));
    if (system) expect(dense(system.matrix)).toEqual(REAL);
  }
});

describe("limits", () => {
  const banner = "%%MatrixMarket matrix coordinate real general\n";
  const patched = (bytes, at, value) => (bytes.writeInt32LE(value, at), bytes);
  const hugeArray = files.npyFile("<f8", [10 ** 9], new Float64Array(6));

  test.each([
    [`${banner}5 5 900000000\n1 1 1\n`, /line 2: .*more than the file can hold/],
    [gzipSync(`${banner}5 5 900000000\n1 1 1\n`), /more than the file can hold/],
    [`${banner}2000000000 2000000000 1\n1 1 1\n`, /past the limit/],
    [`${banner}90000000 90000000 1\n1 1 1\n`, /line 2: .*empty rows/],
    ["%%MatrixMarket matrix array real general\n90000 90000\n1\n", /more than the file can hold/],
    ["title\n9000\n9000\n1 1\n", /line 3: .*more than the file can hold/],
    ["title\n1\n2000000000\n3\n0 0 0 1 1 1 0\n", /past the limit/],
    ["900000000 900000000 5 0\n1 2\n", /more than the file can hold/],
    ["T 90000 1\n1\n1.0\n", /more than the file can hold/],
    [patched(files.elsi(REAL), 40, 2 ** 30), /more than the file can hold/],
    [patched(files.pexsiBinary(REAL), 4, 2 ** 30), /more than the file can hold/],
    [files.npyFile("<f8", [90000, 90000], new Float64Array(6)), /more than the file can hold/],
    [files.npz(REAL, { "data.npy": hugeArray }), /more than the file can hold/],
  ])("header %# claims too much, and is refused on its word", async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  test("a zip archive that would expand too far is refused on its directory's word", async () => {
    const archive = Buffer.from(zipSync({ "a.npy": new Uint8Array(2 ** 20) }, { level: 0 }));
    const entry = archive.lastIndexOf("PK\x01\x02", undefined, "latin1");
    const [DEFLATED, CLAIMED] = [8, 2 ** 30];
    archive.writeUInt16LE(DEFLATED, entry + 10);
    await expect(read(patched(archive, entry + 24, CLAIMED))).rejects.toThrow(
      /expands past the limit of 512 MiB/,
    );
  });

  /** A gzip stream of `start` and then 4 GiB of one byte. Its reader never gets to the end. */
  function bomb(start, filler) {
    const flushed = (data) => deflateRawSync(data, { finishFlush: constants.Z_FULL_FLUSH });
    const block = flushed(Buffer.alloc(2 ** 22, filler));
    return Buffer.concat([
      gzipSync("").subarray(0, 10),
      flushed(start),
      ...Array(1024).fill(block),
    ]);
  }

  test.each([
    ["zeros", "", 0, /no known format/],
    ["blanks after a banner", banner, " ", /no number in 16 MiB/],
    ["a long comment", `${banner}%`, "x", /no number in 16 MiB/],
    ["a long number", `${banner}1 1 1\n1 1 `, "1", /expected a finite number/],
    ["a surplus after an array", files.npy(REAL), 0, /goes on after/],
    ["a tar archive", createTar([{ name: "a", data: "a" }]), 0, /expands past the limit/],
    ["a JSON model", '{"size": ', " ", /expands past the limit/],
  ])("a compression bomb of %s is refused early", async (_, start, filler, message) => {
    await expect(read(bomb(start, filler))).rejects.toThrow(message);
  });
});
