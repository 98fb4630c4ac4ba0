// What the elliptic integrals, the Fermi-Dirac integrals and Owen's T all promise.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import * as special from "../../src/specialfns/index.js";
import { decimalError, epsilons, referenceRows, rowsBeyond } from "./reference.js";

const NAMES = Object.keys(special).filter(
  (name) => /lliptic|carlson|^cel$|ermiDirac|owenT/.test(name) && name !== "ellipticCombination",
);

/** The numbers in a result, be it one number, decimal text or a record. */
const numbersIn = (result) =>
  (typeof result === "object" ? Object.values(result) : [result]).map(Number);

const tuples = (values, length) =>
  length === 0
    ? [[]]
    : tuples(values, length - 1).flatMap((rest) => values.map((x) => [...rest, x]));

describe("against mpmath, on random and extreme arguments", () => {
  const rows = referenceRows("special-sweep");
  const evaluate = ({ name, field, args }) => {
    const result = special[name](...args.split(" ").map(Number));
    return field ? result[field] : result;
  };
  const isPrecise = ({ name }) => name.startsWith("precise");
  // These principal values are sums that cancel, and are not redone in double-double.
  const cancels = ({ region, name }) => region.endsWith("principal") && /Derivatives|RJ/.test(name);
  const error = (row) => epsilons(evaluate(row), row.value);

  test("doubles are within 10 ε", () => {
    const plain = rows.filter((row) => !isPrecise(row) && !cancels(row));
    expect(rowsBeyond(10, plain, error)).toEqual([]);
  });

  test("principal values of R_J and of the derivatives of Π are within 40 ε", () => {
    expect(rowsBeyond(40, rows.filter(cancels), error)).toEqual([]);
  });

  test("precise results are within 1e-20", () => {
    const preciseError = (row) => decimalError(evaluate(row), row.value);
    expect(rowsBeyond(1e-20, rows.filter(isPrecise), preciseError)).toEqual([]);
  });
});

describe.each(NAMES)("%s", (name) => {
  const scalar = special[name];
  const withEachReplacedBy = (value) =>
    Array.from({ length: scalar.length }, (_, i) => Array(scalar.length).fill(0.5).with(i, value));

  test("gives NaN for NaN", () => {
    for (const args of withEachReplacedBy(NaN)) {
      for (const number of numbersIn(scalar(...args))) expect(number).toBeNaN();
    }
  });

  test("refuses what is not a number", () => {
    for (const args of ["0.5", null, undefined].flatMap(withEachReplacedBy)) {
      expect(() => scalar(...args)).toThrow(new RegExp(`^${name}: every argument must be a num`));
    }
  });

  test("ends in a number or its own RangeError on extreme arguments", () => {
    // A Fermi-Dirac integral takes a panel for each factor of two in η and in θ.
    const values = /ermiDirac/.test(name)
      ? [-Infinity, -1e300, -0.999, 0, 1e4, Infinity]
      : [-Infinity, -Number.MAX_VALUE, -1, 0, Number.MIN_VALUE, 1, 2, 1e300, Infinity];
    const isFaulty = (args) => {
      try {
        return numbersIn(scalar(...args)).some(Number.isNaN);
      } catch (error) {
        return !(error instanceof RangeError && error.message.startsWith(`${name}: `));
      }
    };
    expect(tuples(values, scalar.length).filter(isFaulty)).toEqual([]);
  });
});

describe("elementwise", () => {
  const { elementwise, ellipticF, fermiDirac } = special;

  test("runs along arrays, and repeats a number", () => {
    const etas = Float64Array.of(-3, 0, NaN, 50);
    expect(elementwise(fermiDirac, [0.5, etas])).toEqual(etas.map((eta) => fermiDirac(0.5, eta)));
    expect(elementwise(fermiDirac, [0.5, []])).toEqual(new Float64Array(0));
  });

  test("may write over an input", () => {
    const angles = Float64Array.of(0.25, 1);
    expect(elementwise(ellipticF, [angles, [0.5, -1]], angles)).toBe(angles);
    expect([...angles]).toEqual([ellipticF(0.25, 0.5), ellipticF(1, -1)]);
  });

  test("names the index that is outside the domain", () => {
    expect(() => elementwise(ellipticF, [1, [0.5, 2]])).toThrow(/^ellipticF: .* \(at index 1\)$/);
  });

  test("refuses unequal lengths and a missing argument", () => {
    expect(() => elementwise(ellipticF, [[1, 2], [0.5]])).toThrow(/one length, got 2, 1/);
    expect(() => elementwise(ellipticF, [[1, 2]])).toThrow(/takes 2 arguments, got 1/);
  });
});

test("the entry point loads nothing of the solver", async () => {
  const { metafile } = await build({
    absWorkingDir: fileURLToPath(new URL("../..", import.meta.url)),
    entryPoints: ["src/specialfns/index.ts"],
    bundle: true,
    packages: "external",
    write: false,
    metafile: true,
  });
  const others = Object.keys(metafile.inputs).filter((path) => !path.startsWith("src/specialfns/"));
  expect(others.sort()).toEqual(
    ["linalg/sum", "support/errors", "support/option-names", "support/quote", "support/tables"].map(
      (name) => `src/${name}.ts`,
    ),
  );
});
