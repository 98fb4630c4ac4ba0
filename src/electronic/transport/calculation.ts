import type { ScatteringTask, OpenPencil } from "../../linalg/open/tasks.js";
import { InputError, type Warn } from "../../support/errors.js";
import { meshedCellOf } from "../bands/mesh.js";
import type { Calculation } from "../run/calculation.js";
import { calculate } from "../run/calculator.js";
import { summarize, type Context } from "../run/context.js";
import { pencilOn, type Engine } from "../run/engine.js";
import { runInOrder } from "../run/in-order.js";
import type { EngineOptions } from "../run/options.js";
import { requireDefinite } from "../spectrum/overlap.js";
import type { System } from "../system/hamiltonian.js";
import { hasMesh } from "../system/k-mesh.js";
import { circuitOf, responseOf, rowsOf, type Circuit } from "./circuit.js";
import { listOrRange } from "../run/energies.js";
import { integrandOf } from "./integrand.js";
import { exteriorOf } from "./leads/exterior.js";
import { faceDependence, hasFace, withFacesJoined } from "./leads/face-device.js";
import { requireDefiniteWhole } from "./leads/overlap.js";
import { LocalResults } from "./local.js";
import { meanOverMesh, requireFaces } from "./mesh.js";
import { TRANSMISSION_OPTIONS, type TransmissionOptions } from "./options.js";
import { betweenLeads, sumByLead } from "./ports.js";
import {
  TRANSMISSION_RESULT,
  type ConservedBlock,
  type MarkedEnergy,
  type TransmissionResult,
} from "./result.js";

export const transmissionCalculation: Calculation<TransmissionOptions, TransmissionResult> = {
  name: "transmission",
  options: TRANSMISSION_OPTIONS,
  result: TRANSMISSION_RESULT,
  solve: solveTransmission,
  catchesUp: () => true,
  dependsOn: (options) => (hasFace(options) ? ["crystal"] : []),
  alsoDependsOn: faceDependence,
};

/** The transmission between every pair of semi-infinite leads, and what follows from it. */
export function transmission(
  system: System,
  options: TransmissionOptions & EngineOptions,
): Promise<TransmissionResult> {
  return calculate(transmissionCalculation, system, options);
}

async function solveTransmission(
  context: Context,
  options: TransmissionOptions,
): Promise<TransmissionResult> {
  const { hamiltonian, controls } = context;
  if (hasMesh(options)) requireFaces(options);
  // The transmission at −k is the transpose, so both are computed.
  const meshed = meshedCellOf(hamiltonian, options, false);
  const result = await (meshed
    ? meanOverMesh(
        context,
        meshed,
        await circuitOf(options, options.leads?.length, hamiltonian.unit),
        (own) => solveDevice(own, options),
      )
    : solveDevice(context, options));
  warnOfMarked(result.marked, result.energies, controls.onWarning);
  return result;
}

async function solveDevice(
  context: Context,
  options: TransmissionOptions,
): Promise<TransmissionResult> {
  const { hamiltonian, controls, engines } = context;
  const device = withFacesJoined(options.leads, hamiltonian);
  const { mass, unit } = device;
  if (mass) throw new InputError("leads need a sparse H, and the compact stencil's is dense");
  const energies = [...(await listOrRange("energies (--energy)", options.energies, options, unit))];
  const { exterior, contacts, blocks } = exteriorOf(
    options,
    hamiltonian,
    device,
    controls.onWarning,
  );
  const circuit = await circuitOf(options, options.leads.length, unit);

  const { analysis, runner } = await engines.rooted(device, contacts);
  const pencil = pencilOn(analysis, device);
  await requireDefinite({ analysis, pencil, runner }, "the overlap", controls);
  const engine = { analysis, pencil: { ...pencil, exterior }, runner };
  await requireDefiniteWhole({ ...engine, ...controls });
  return sweep(context, engine, options, circuit, energies, blocks);
}

// prettier-ignore
async function sweep(context: Context, engine: Engine<OpenPencil>, options: TransmissionOptions, circuit: Circuit,
  energies: readonly number[], blocks: ConservedBlock[]): Promise<TransmissionResult> {
  const { hamiltonian, controls } = context;
  const { kT, spin } = circuit;
  const leadOf = blocks.map(({ lead }) => lead);
  const local = new LocalResults(options, hamiltonian, engine, energies.length, spin, leadOf);
  const unknown = new Float64Array(blocks.length ** 2).fill(NaN);
  const [transmissions, modes, marked]: [Float64Array[], number[][], MarkedEnergy[]] = [[], [], []];
  let conservation = 0;
  const onConservation = (missing: number): void => void (conservation = Math.max(conservation, missing));

  const running = { ...engine, ...controls };
  const tasks = energies.map((shift): ScatteringTask => ({ kind: "scattering", shift, ...local.wanted }));
  await runInOrder(running, "energies", tasks, ({ scattering, fault, offset }, index) => {
    transmissions.push(scattering?.probabilities ?? unknown);
    onConservation(scattering?.conservation ?? 0);
    modes.push([...(scattering?.modes ?? unknown.subarray(0, blocks.length))]);
    if (scattering) local.add(index, scattering);
    if (!fault) return;
    const lead = fault.port === undefined ? null : leadOf[fault.port];
    marked.push({ index, reason: fault.kind, lead, offset: scattering ? offset : null });
  });
  const integrand = integrandOf(running, leadOf, onConservation);
  const response = await responseOf(circuit, energies, transmissions, integrand);

  return {
    energies: Float64Array.from(energies),
    modes: modes.map((counts) => sumByLead(counts.map((count) => [count]), leadOf).map(([sum]) => sum)),
    transmission: transmissions.map((each) => rowsOf(betweenLeads(each, leadOf))),
    ...(circuit.byBlock && { blocks, blockModes: modes, blockTransmission: transmissions.map(rowsOf) }),
    ...response,
    ...local.fields,
    ...{ marked, conservation, kT, spin },
    ...summarize(context, engine),
  };
}

const MOST_WARNINGS = 5;

function warnOfMarked(
  marked: readonly MarkedEnergy[],
  energies: ArrayLike<number>,
  onWarning: Warn,
): void {
  for (const { index, reason, lead, offset } of marked.slice(0, MOST_WARNINGS)) {
    const what = {
      "band edge": `is at a band edge of lead ${lead}`,
      "end state": `is on a state bound to the end of lead ${lead}`,
      "bound state": "is on a bound state of the device",
      "not conserved": "does not conserve the current to 1e-8",
    }[reason];
    const outcome =
      offset === null
        ? "no energy near it has an answer either, and its results are not numbers"
        : `its results are for an energy ${Number(Math.abs(offset).toPrecision(2)).toExponential()} ${offset > 0 ? "higher" : "lower"}`;
    onWarning(`the energy ${energies[index]} ${what}, and is marked: ${outcome}`);
  }
  if (marked.length > MOST_WARNINGS) {
    onWarning(`${marked.length - MOST_WARNINGS} more energies are marked in the result`);
  }
}
