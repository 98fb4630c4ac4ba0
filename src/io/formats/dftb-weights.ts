/** The weights of DFTB+'s k-points, which only its processed input gives. */
import { volumeOf } from "../../electronic/system/frame.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { largestMagnitude } from "../../linalg/sum.js";
import { InputError } from "../../support/errors.js";
import type { Input } from "../input.js";
import { Scanner } from "../text/scanner.js";
import type { Report } from "./report.js";

/** Listed weights, over the least of them, must be whole multiples of one part in up to so many. */
const MOST_PARTS = 48;
const EXACT = 1e-9;
const MOST_TOTAL = 1e6;

/** Whole numbers, one for each matrix. */
export async function weightsOf(
  input: Input,
  matrices: readonly SparseMatrix[],
  report: Report,
): Promise<number[]> {
  const path = input.path.replace(/[^/\\]*$/, "dftb_pin.hsd");
  const source = await input.beside(path);
  const what = `${input.source.name} has ${matrices.length} k-points`;
  if (!source)
    throw new InputError(
      `${what}, whose weights it does not give: keep the run's dftb_pin.hsd beside it`,
    );
  const scanner = new Scanner(source);
  const heading = /^KPointsAndWeights\b(?:\s*\[\w*\])?\s*=?\s*(\w*)\s*\{/i;
  while (!heading.test(scanner.seek("KPointsAndWeights").peekLine())) scanner.skipLine();
  const [, kind] = heading.exec(scanner.peekLine()) ?? [];
  if (kind && !/^SupercellFolding$/i.test(kind))
    scanner.fail(
      `the k-points are ${kind}, which have no weights: expected SupercellFolding or a list`,
    );
  const numbers: number[] = [];
  for (scanner.skipLine(); !scanner.seek("the list's }").peekLine().startsWith("}");)
    numbers.push(scanner.number("a number of KPointsAndWeights"));
  const weights = kind
    ? foldedWeights(numbers, matrices)
    : listedWeights(
        numbers.filter((_, k) => k % 4 === 3),
        scanner,
      );
  if (weights?.length !== matrices.length)
    throw new InputError(
      `${what}, which do not match those of ${source.name}: keep each run in a folder of its own`,
    );
  report.note(`${source.name} gives the weights of the ${matrices.length} k-points`);
  return weights;
}

/** DFTB+ keeps one of k and −k. A point that is its own opposite has a real matrix. */
function foldedWeights(
  m: readonly number[],
  matrices: readonly SparseMatrix[],
): number[] | undefined {
  const cells = volumeOf([0, 3, 6].map((at) => m.slice(at, at + 3)));
  if (cells === matrices.length) return matrices.map(() => 1);
  const weights = matrices.map(({ re, im }): number =>
    largestMagnitude(im ?? []) > 1e-13 * largestMagnitude(re) ? 2 : 1,
  );
  return weights.reduce((a, b) => a + b) === cells ? weights : undefined;
}

function listedWeights(given: readonly number[], scanner: Scanner): number[] {
  const least = given.reduce((a, b) => Math.min(a, b), Infinity);
  for (let parts = 1; least > 0 && parts <= MOST_PARTS; parts++) {
    const weights = given.map((weight) => (parts * weight) / least);
    const isWhole = weights.every(
      (weight) => Math.abs(weight - Math.round(weight)) <= EXACT * weight,
    );
    if (isWhole && weights.reduce((a, b) => a + b, 0) <= MOST_TOTAL) return weights.map(Math.round);
  }
  return scanner.fail(
    "expected weights above zero, in the ratios of small whole numbers to nine digits",
  );
}
