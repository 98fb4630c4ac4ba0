import ndarray from "ndarray";
import type { Scattering, ScatteringTask } from "../../linalg/open/tasks.js";
import { requireMemory } from "../../support/platform/memory.js";
import type { Engine } from "../run/engine.js";
import { fieldShape } from "../system/field.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import type { TransmissionOptions } from "./options.js";
import { sumByLead } from "./ports.js";
import type { TransmissionResult } from "./result.js";

type Fields = Pick<TransmissionResult, "ldos" | "injected" | "currents">;

/** Collects what is asked for on sites and bonds, an energy at a time. */
export class LocalResults {
  readonly fields: Fields;
  /** What the tasks must return for it. */
  readonly wanted: Pick<ScatteringTask, "densities" | "flows">;
  private readonly sites: number;
  /** The pattern's entries that are bonds, each once. */
  private readonly bonds: Int32Array;

  constructor(
    { ldos, injected, currents, leads }: TransmissionOptions,
    device: Hamiltonian,
    engine: Engine,
    points: number,
    private readonly spin: number,
    private readonly leadOf: readonly number[],
  ) {
    const densities = injected || currents ? "each" : ldos ? "total" : "none";
    this.wanted = { densities, flows: Boolean(currents) };
    this.sites = device.matrix.size;
    const { from, to, entries } = bondsOf(engine, currents ? this.sites : 0);
    this.bonds = entries;
    const perLead = (injected ? this.sites : 0) + entries.length;
    requireMemory(
      8 * points * ((ldos ? this.sites : 0) + leads.length * perLead),
      `local results on ${this.sites} sites at ${points} energies`,
    );
    const field = (...axes: number[]): ndarray.NdArray<Float64Array> =>
      ndarray(new Float64Array(axes.reduce((a, b) => a * b, this.sites)).fill(NaN), [
        ...axes,
        ...fieldShape(device),
      ]);
    const perEnergy = (): NonNullable<Fields["currents"]>[number] =>
      leads.map(() => ({ from, to, current: new Float64Array(entries.length).fill(NaN) }));
    this.fields = {
      ...(ldos && { ldos: field(points) }),
      ...(injected && { injected: field(points, leads.length) }),
      ...(currents && { currents: Array.from({ length: points }, perEnergy) }),
    };
  }

  /** Waves of unit current have 2π times the density of states as their density. */
  add(point: number, scattering: Scattering): void {
    const { sites, bonds, leadOf } = this;
    const densities = sumByLead(scattering.densities ?? [], leadOf);
    const flows = sumByLead(scattering.flows ?? [], leadOf);
    const { ldos, injected, currents } = this.fields;
    const total = ldos?.data.subarray(point * sites, (point + 1) * sites).fill(0);
    densities.forEach((density, lead) => {
      const states = density.subarray(0, sites).map((value) => (this.spin * value) / (2 * Math.PI));
      if (total) states.forEach((value, site) => (total[site] += value));
      injected?.data.set(states, (point * densities.length + lead) * sites);
    });
    currents?.[point].forEach(({ current }, lead) =>
      bonds.forEach((entry, bond) => (current[bond] = flows[lead][entry])),
    );
  }
}

/** The pairs i < j that H or S joins, among the first `rows` sites. */
function bondsOf(
  { analysis, pencil }: Engine,
  rows: number,
): Record<"from" | "to" | "entries", Int32Array> {
  const { rowStart, columns } = analysis.pattern;
  const parts = [pencil.h.re, pencil.h.im, pencil.s?.re, pencil.s?.im];
  const [from, entries]: number[][] = [[], []];
  for (let i = 0; i < rows; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      if (columns[e] <= i || columns[e] >= rows || !parts.some((part) => part?.[e])) continue;
      from.push(i);
      entries.push(e);
    }
  }
  const to = Int32Array.from(entries, (entry) => columns[entry]);
  return { from: Int32Array.from(from), to, entries: Int32Array.from(entries) };
}
