import { describe, expect, it, vi } from "vitest";
import { convertEnergy, parseEnergy, thermalEnergy } from "../../src/support/units/energy.js";

const loads = vi.hoisted(() => ({ mathjs: 0 }));
vi.mock("mathjs", (importOriginal) => {
  loads.mathjs++;
  return importOriginal();
});

const expectRelative = (actual, expected) => expect(actual / expected).toBeCloseTo(1, 9);

// Reference values: CODATA 2018.
describe("units", () => {
  it("reads the plain forms without loading mathjs", async () => {
    for (const temperature of [300, "300", "300K", " 3e2 k ", "300 kelvin", "300000 mK"]) {
      expectRelative(await thermalEnergy({ temperature }, "hartree"), 300 * 3.1668115634556e-6);
    }
    expectRelative(await thermalEnergy({ kT: "300K" }, "ev"), 300 * 8.617333262e-5);
    expectRelative(await thermalEnergy({ temperature: "25 meV" }, "ev"), 0.025);
    expectRelative(await parseEnergy("-25meV", "hartree"), -0.025 * 3.6749322175655e-2);
    expectRelative(await parseEnergy("1 Ry", "ev"), 13.605693122994);
    expectRelative(await parseEnergy("4 µeV", "ev"), 4e-6);
    expect(await parseEnergy("−.5")).toBe(-0.5);
    expect(convertEnergy(1.5, "hartree", "rydberg")).toBe(3);
    expect(loads.mathjs).toBe(0);
  });

  it("reads other units through mathjs", async () => {
    for (const temperature of ["26.85 degC", "26.85 °C", "80.33 degF"]) {
      expectRelative(await thermalEnergy({ temperature }, "ev"), 300 * 8.617333262e-5);
    }
    expectRelative(await thermalEnergy({ temperature: "-73.15 degC" }, "ev"), 200 * 8.617333262e-5);
    expectRelative(await parseEnergy("4.3597447222071e-18 J", "hartree"), 1);
    expectRelative(await parseEnergy("96.48533212 kJ/mol", "ev"), 1);
    expectRelative(await parseEnergy("2 GeV", "ev"), 2e9);
    expect(loads.mathjs).toBe(1);
  });

  it.each(["", "abc", "1,5", "0x10", "1 2", "1e", "1e999", NaN, "3 m", "5 parsnips", "300 K"])(
    "refuses %j as an energy",
    (text) => expect(parseEnergy(text, "ev")).rejects.toThrow(/expected an energy/),
  );

  it.each([
    [{ temperature: -1 }, "ev", /below zero/],
    [{ temperature: "-300 degC" }, "ev", /below zero/],
    [{ kT: -1 }, "ev", /below zero/],
    [{}, "ev", /temperature or kT/],
    [{ temperature: 300, kT: 1 }, "ev", /not both/],
    [{ temperature: 300 }, undefined, /--unit.*--kt/],
    [{ kT: "25 meV" }, undefined, /--unit/],
    [{ temperature: 300 }, "joule", /hartree, ev or rydberg/],
  ])("refuses %j in the unit %s", (options, unit, message) =>
    expect(thermalEnergy(options, unit)).rejects.toThrow(message),
  );
});
