import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { andersonModel } from "../../../src/electronic/models/anderson.js";
import { continuumModel } from "../../../src/electronic/models/continuum.js";
import { grapheneModel } from "../../../src/electronic/models/graphene.js";
import { modelJsonSchema } from "../../../src/electronic/models/json-format.js";
import { modelFromJson } from "../../../src/electronic/models/schema.js";
import { InputError } from "../../../src/support/errors.js";
import { expectClose, levels, toDense } from "./dense.js";

const readJson = (path) => JSON.parse(readFileSync(new URL(`../../../${path}`, import.meta.url)));
const chain = { formatVersion: 1, size: [3], hoppings: [{ cell: [1], value: -1 }] };

describe("a JSON model", () => {
  it("gives the Haldane example its gap of 2(3√3·t₂ − M)", async () => {
    const { matrix } = await modelFromJson(readJson("examples/haldane.json"), { size: [3, 3] });
    const halfGap = 3 * Math.sqrt(3) * 0.15 - 0.2;
    expectClose(levels(matrix).slice(8, 10), [-halfGap, halfGap]);
  });

  it("reads a complex value as a pair or by name", async () => {
    for (const value of [[1, 2], { re: 1, im: 2 }]) {
      const { matrix } = await modelFromJson({ ...chain, hoppings: [{ cell: [1], value }] });
      expect(toDense(matrix).im.getRow(0)).toEqual([0, 2, -2]);
    }
  });

  it.each([
    ["anderson", andersonModel, { flux: 1 / 6, vacancies: [[0, 1]] }],
    ["graphene", grapheneModel, { hopping: -1, boundary: [{ twist: 1 }, "open"], disorder: 1 }],
    ["continuum", continuumModel, { stencil: "compact", potential: [1, 2, 3, 4, 5, 6] }],
  ])("may name the %s model", async (model, build, fields) => {
    const options = { size: [2, 3], ...fields };
    expect(await modelFromJson({ model, ...options })).toMatchObject(build(options));
  });

  it("ignores letter case", async () => {
    const typed = { FORMATVERSION: 1, Size: [3], Unit: "eV", Boundary: ["Open"] };
    const model = await modelFromJson({ ...typed, Hoppings: [{ Cell: [1], VALUE: -1 }] });
    expect([model.unit, toDense(model.matrix).re.getRow(0)]).toEqual(["ev", [0, -1, 0]]);
  });

  it("takes overrides, and says which disorder and seed it used", async () => {
    const file = { model: "anderson", size: [2], disorder: 2, seed: 5 };
    const overrides = { size: [4], boundary: "open", seed: 6 };
    const model = await modelFromJson(file, { ...overrides, disorder: undefined });
    expect(model.matrix).toEqual(andersonModel({ ...overrides, disorder: 2 }).matrix);
    expect(model.settings).toEqual({ disorder: 2, seed: 6 });
    await expect(modelFromJson({ ...chain, unit: "ev" }, { unit: "hartree" })).rejects.toThrow(
      "in ev, not in hartree",
    );
  });

  it.each([
    [[], "must be a JSON object"],
    [{ ...chain, formatVersion: 2, future: true }, "formatVersion is 2"],
    [{ ...chain, model: "kagome" }, "one of custom, anderson"],
    [{ size: [3], hopings: [] }, 'no field "hopings"; its fields are model'],
    [{ ...chain, Size: [4] }, 'gives "size" twice'],
    [{ size: [3] }, "hoppings is missing: it must be a list"],
    [{ hoppings: [] }, 'no "size"'],
    [{ ...chain, size: [3, 0] }, "size[1] must be a whole number from 1 up, got 0"],
    [{ ...chain, size: [] }, "size must be a list of one to three items, got []"],
    [{ ...chain, hoppings: [{ cell: [1], value: "-1" }] }, "hoppings[0].value must be a number, ["],
    [{ ...chain, hoppings: [{ cell: [1], value: 1, too: 0 }] }, 'hoppings[0] has no field "too"'],
    [
      { ...chain, orbitals: [{ energy: "1" }] },
      'orbitals[0].energy must be a number or a 2 × 2 matrix, got "1"',
    ],
    [{ ...chain, orbitals: [{ onsite: 1 }] }, 'orbitals[0] has no field "onsite"'],
    [{ ...chain, boundary: "closed" }, 'boundary must be "periodic", "open"'],
    [{ ...chain, disorder: -1 }, "disorder must be a number from 0 up, got -1"],
    [{ model: "continuum", size: [3], flux: 1 }, 'no field "flux"'],
  ])("names the fault in %j", async (value, message) => {
    const error = await modelFromJson(value).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
  });

  it("is described by the published schema", () => {
    expect(readJson("docs/model.schema.json")).toEqual(modelJsonSchema());
  });
});
