import type { OpenPencil, Exterior } from "../../../linalg/open/tasks.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { symmetricUnion, valuesOn } from "../../../linalg/sparse/pattern.js";
import { fromTriplets } from "../../../linalg/sparse/triplets.js";
import { InputError } from "../../../support/errors.js";
import { addPotential } from "../../models/potential.js";
import type { Context } from "../../run/context.js";
import { pencilOn, type Engine } from "../../run/engine.js";
import type { Controls } from "../../run/options.js";
import { requireDefinite } from "../../spectrum/overlap.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { listedPointsOf } from "../../system/listed-points.js";
import { circuitOf } from "../../transport/circuit.js";
import { exteriorOf } from "../../transport/leads/exterior.js";
import { withFacesJoined } from "../../transport/leads/face-device.js";
import { requireDefiniteWhole } from "../../transport/leads/overlap.js";
import type { TransmissionOptions } from "../../transport/options.js";

export type OpenEngine = Engine<OpenPencil> & Controls;

/** A system with its leads attached. */
export interface Device {
  /** It may have sites after the system's own, which stay only thanks to a lead. */
  readonly joined: Hamiltonian;
  /** Each lead's. */
  readonly bias: readonly number[];
  /** The sites that each lead touches. */
  readonly contacts: readonly Int32Array[];
  /** With a potential on the system's sites, or without. */
  engineIn(potential?: Float64Array): OpenEngine;
  /** The leads' band edges within a range. Ranges that were asked for before cost nothing. */
  readonly edges: Map<string, number[]>;
}

export async function deviceOf(
  { hamiltonian, engines, controls }: Context,
  given: Partial<Pick<TransmissionOptions, "leads" | "bias">>,
): Promise<Device> {
  if (hamiltonian.mass)
    throw new InputError("leads need a sparse H, and the compact stencil's is dense");
  if (listedPointsOf(hamiltonian)) throw new InputError("leads cannot go with listed k-points");
  const options = { leads: given.leads ?? [], bias: given.bias };
  const joined = withFacesJoined(options.leads, hamiltonian);
  const { exterior, contacts: root } = exteriorOf(options, hamiltonian, joined, controls.onWarning);
  const { bias } = await circuitOf(options, options.leads.length, joined.unit);
  const contacts = exterior.ports.map(({ places }) => places.map((place) => root[place]));
  const matrix = withRoomAmong(joined.matrix, contacts);
  const { analysis, runner } = await engines.rooted({ ...joined, matrix }, root);
  const engineOf = (system: Hamiltonian, exterior: Exterior): OpenEngine => {
    const pencil = { ...pencilOn(analysis, system), exterior };
    return { ...controls, analysis, runner, pencil };
  };
  const bare = engineOf(joined, exterior);
  await requireDefinite(bare, "the overlap", controls);
  await requireDefiniteWhole(bare);

  const engineIn = (own?: Float64Array): OpenEngine => {
    if (!own) return bare;
    const potential = new Float64Array(matrix.size);
    potential.set(own);
    const { trimmed, ...whole } = joined;
    const device = { ...addPotential(whole, { potential, potentialOn: "overlap" }), trimmed };
    // Through an overlap, the potential reaches a face's coupling.
    const outside = device.overlap && exteriorOf(options, hamiltonian, device, () => undefined);
    return engineOf(device, outside?.exterior ?? exterior);
  };
  return { joined, bias: bias ?? contacts.map(() => 0), contacts, engineIn, edges: new Map() };
}

/** The matrix on a pattern that holds every pair of each group's sites, where Σ goes. */
function withRoomAmong(matrix: SparseMatrix, groups: readonly Int32Array[]): SparseMatrix {
  const { size } = matrix;
  const blocks = groups.map((sites) => {
    const pairs = new Int32Array(sites.length ** 2);
    return fromTriplets({
      size,
      rows: pairs.map((_, k) => sites[Math.floor(k / sites.length)]),
      columns: pairs.map((_, k) => sites[k % sites.length]),
      re: new Float64Array(pairs.length).fill(1),
    });
  });
  const pattern = symmetricUnion(size, [matrix, ...blocks]);
  return { ...pattern, ...valuesOn(pattern, matrix) };
}
