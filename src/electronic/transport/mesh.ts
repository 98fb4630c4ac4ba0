/** Transport across a periodic cross-section: the mean over the twists that a mesh's k-points are. */
import type { NdArray } from "ndarray";
import { InputError } from "../../support/errors.js";
import { systemsOn, type MeshedCell } from "../bands/mesh.js";
import { layoutOf } from "../models/repeat.js";
import type { Context } from "../run/context.js";
import type { Crystal } from "../system/crystal.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { waveAt } from "../system/k-mesh.js";
import { resistanceOf, type Circuit } from "./circuit.js";
import type { TransmissionOptions } from "./options.js";
import type { MarkedEnergy, TransmissionResult } from "./result.js";

/** The fields that add over the k-points. */
const LINEAR = [
  "modes",
  "transmission",
  "conductance",
  "leadCurrents",
  "blockModes",
  "blockTransmission",
  "blockConductance",
  "ldos",
  "injected",
] as const;

type Linear = number | Linear[] | NdArray<Float64Array>;

export function requireFaces({ leads, currents }: TransmissionOptions): void {
  if (Array.isArray(leads) && leads.some((lead) => typeof lead !== "string"))
    throw new InputError("on a k mesh every lead must be a face, such as -x: matrices have no k");
  if (currents) throw new InputError("bond currents take no k mesh: give a supercell in its place");
}

export async function meanOverMesh(
  context: Context,
  meshed: MeshedCell,
  { probes }: Circuit,
  solve: (context: Context) => Promise<TransmissionResult>,
): Promise<TransmissionResult> {
  const { hamiltonian: system } = context;
  const { mesh } = meshed;
  const { supercell, faces } = layoutOf(system, system.crystal as Crystal);
  const { periodic, twist, orbitals } = supercell;
  const places = orbitals.map(({ position }) => position);
  const systemAt = systemsOn(context, meshed);
  const marks = new Map<number, MarkedEnergy>();
  let sum: TransmissionResult | undefined;
  for (let point = 0; point < mesh.cells; point++) {
    const phases = {
      faces,
      periodic,
      places,
      twist: waveAt(mesh, point).map((k, axis) => k + twist[axis]),
    };
    const hamiltonian: Hamiltonian = { ...system, ...systemAt(point), phases };
    const own = await solve({ ...context, hamiltonian });
    for (const mark of own.marked)
      if (mark.offset === null || !marks.has(mark.index)) marks.set(mark.index, mark);
    sum = sum
      ? {
          ...own,
          ...combined(own, sum, (a, b) => a + b),
          conservation: Math.max(own.conservation, sum.conservation),
          integrationError:
            own.integrationError === null
              ? null
              : Math.max(own.integrationError, Number(sum.integrationError)),
        }
      : own;
  }
  const total = sum as TransmissionResult;
  const mean = { ...total, ...combined(total, total, (a) => a / mesh.cells) };
  return {
    ...mean,
    ...(probes && {
      resistances: mean.conductance.map((g) => probes.map((probe) => resistanceOf(g, probe))),
    }),
    marked: [...marks.values()].sort((a, b) => a.index - b.index),
    kPoints: mesh.cells,
  };
}

/** Of the linear fields, number by number. Arrays of sites are overwritten in the first. */
function combined(
  first: TransmissionResult,
  second: TransmissionResult,
  of: (a: number, b: number) => number,
): Partial<TransmissionResult> {
  const each = (a: Linear, b: Linear): Linear => {
    if (typeof a === "number") return of(a, b as number);
    if (Array.isArray(a)) return a.map((item, k) => each(item, (b as Linear[])[k]));
    a.data.forEach((value, k) => (a.data[k] = of(value, (b as typeof a).data[k])));
    return a;
  };
  return Object.fromEntries(
    LINEAR.flatMap((name) =>
      first[name] ? [[name, each(first[name], second[name] as Linear)]] : [],
    ),
  );
}
