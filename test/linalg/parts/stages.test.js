import { expect, test } from "vitest";
import { andersonModel } from "../../../src/electronic/models/anderson.js";
import { divide } from "../../../src/linalg/parts/division.js";
import { runStage } from "../../../src/linalg/parts/run-stage.js";
import { pendingStages, stagesOf } from "../../../src/linalg/parts/stages.js";
import { suppliesFrom } from "../../../src/linalg/parts/supplies.js";
import { preparePencil } from "../../../src/linalg/pencil.js";
import { backends } from "../../support/backends.js";
import { denseInverse, denseShifted, diagonalOf, eigenvalues } from "../../support/dense.js";
import { relativeError } from "../../support/dense.js";

const model = andersonModel({ size: [14, 11], boundary: "open", disorder: 1, seed: 4 });
const whole = preparePencil(model.matrix, undefined, model);
const shift = { re: 1.3, im: 0.02 };
const inversion = { kind: "inversion", shift, diagonal: "G", elements: false };

/** Runs the stages in order, each with the pieces that it declares and no others. */
function inParts(task, count) {
  const { terms, cut, scaling } = divide(whole, task, {}, () => count);
  const [stages, pieces] = [stagesOf(terms, cut), new Map()];
  const verdicts = stages.map((stage) => {
    const written = [];
    const shelf = {
      get: (name) => (expect(stage.reads).toContain(name), structuredClone(pieces.get(name))),
      put: (name, piece) => (written.push(name), pieces.set(name, structuredClone(piece))),
    };
    const supplies = suppliesFrom(whole, terms, scaling, shelf);
    const verdict = runStage(stage, supplies, backends[0], { planned: 0, most: Infinity });
    expect(written.sort()).toEqual(stage.writes.toSorted());
    for (const name of stage.frees) pieces.delete(name);
    return verdict;
  });
  expect(pieces.size).toBe(0);
  return { stages, parts: cut.regions.length, result: verdicts.at(-1).result };
}

test.each([1, 2, 5, 1000])("a task in about %i parts agrees with dense algebra", (count) => {
  const { result, parts } = inParts(inversion, count);
  expect(parts).toBeGreaterThanOrEqual(Math.min(count, 5));
  const exact = diagonalOf(denseInverse(denseShifted(model.matrix, shift)));
  expect(relativeError(result.diagonal, exact)).toBeLessThan(1e-12);
  const below = eigenvalues(model.matrix).filter((level) => level < 1.3).length;
  expect(inParts({ kind: "count", shift: 1.3 }, count).result.negative).toBe(below);
});

test("only the stages whose pieces are wanted and missing are pending", () => {
  const { stages } = inParts(inversion, 4);
  const names = (exists) =>
    pendingStages(stages, exists).map(({ step, part }) => `${step} ${part}`);
  expect(names(() => false)).toHaveLength(stages.length);
  expect(names(() => true)).toEqual(["end -1"]);
  expect(names((piece) => piece !== "rows-0")).toEqual(["down 0", "end -1"]);
});
