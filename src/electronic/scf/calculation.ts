import ndarray, { type NdArray } from "ndarray";
import { joined } from "../../linalg/complex.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { accurateSum } from "../../linalg/sum.js";
import { InputError } from "../../support/errors.js";
import { cellDependence, couplingsOf, meshedCellOf } from "../bands/mesh.js";
import { normalizeState } from "../density/check.js";
import type { Calculation } from "../run/calculation.js";
import { calculate } from "../run/calculator.js";
import { summarize, type Context } from "../run/context.js";
import type { EngineOptions } from "../run/options.js";
import { checkWholeNumber } from "../run/values.js";
import { fieldShape } from "../system/field.js";
import type { System } from "../system/hamiltonian.js";
import { hasMesh } from "../system/k-mesh.js";
import { faceDependence, hasFace } from "../transport/leads/face-device.js";
import { Electrons } from "./electrons.js";
import { hasLeads, nudged, openElectrons } from "./leads/open.js";
import { fieldAt, totalsOf, type Loop } from "./loop.js";
import { matrixOption } from "./matrix/model.js";
import { askedOfDensities } from "./matrix/result.js";
import { difference } from "./mixing/vectors.js";
import { SCF_OPTIONS, type ScfOptions } from "./options.js";
import { checkScf } from "./problem.js";
import { SCF_RESULT, type ScfResult } from "./result.js";
import { advance, restarted } from "./search.js";
import type { Probe } from "./stability.js";
import { probeOf, startingDensity } from "./start.js";
import type { LastStep, ScfState } from "./step.js";
import { chooseTerms } from "./terms/choose.js";
import { fieldOf, anyOf, type SpinDensity } from "./terms/term.js";

/** What a work directory keeps between steps. */
interface Kept {
  readonly state: ScfState;
  readonly maxSteps: number;
  /** What the latest step has said, to be said again. */
  readonly warnings: readonly string[];
}

export const scfCalculation: Calculation<ScfOptions, ScfResult, "selfConsistent"> = {
  name: "scf",
  functionName: "selfConsistent",
  options: SCF_OPTIONS,
  result: SCF_RESULT,
  solve: solveScf,
  catchesUp: (step) => Boolean((step as Kept | undefined)?.state.converged),
  normalize: normalizeState,
  dependsOn: (options) =>
    options.hartree || options.xc || options.bondPairing !== undefined
      ? ["positions", "crystal"]
      : hasMesh(options) || hasFace(options)
        ? ["crystal"]
        : [],
  alsoDependsOn: (system, options) => ({
    ...cellDependence(system, options),
    ...faceDependence(system, options),
  }),
};

/**
 * The density of electrons that move in their own mean field. A run that does not converge warns,
 * and returns its last step with `converged` false.
 */
export function selfConsistent(
  system: System,
  options: ScfOptions & EngineOptions,
): Promise<ScfResult> {
  return calculate(scfCalculation, system, options);
}

async function solveScf(context: Context, options: ScfOptions): Promise<ScfResult> {
  const { hamiltonian, controls } = context;
  const { journal } = context.engines.options;
  if (options.maxSteps !== undefined) checkWholeNumber("maxSteps", options.maxSteps, 1);
  const isOpen = hasLeads(options);
  const problem = await checkScf(context, options);
  const onMatrix = matrixOption(options);
  const asked = (["densityMatrix", "energyDensityMatrix"] as const).find((name) => options[name]);
  if (isOpen && (onMatrix ?? asked))
    throw new InputError(`leads do not go with ${onMatrix ?? asked}`);
  if (onMatrix) {
    const { solveOnMatrix } = await import("./matrix/loop.js");
    const result = await solveOnMatrix(context, options, problem);
    if (!result.converged) controls.onWarning(describeFailure(result));
    return result;
  }
  const idle = (["gap", "bondGap"] as const).find((name) => options[name] !== undefined);
  if (idle) throw new InputError(`a starting ${idle} needs pairing or bondPairing`);
  if (asked && problem.bySpin) {
    throw new InputError(`${asked} does not go with a fixed magnetization`);
  }
  const meshed = meshedCellOf(hamiltonian, options);
  const { terms, neutral } = await chooseTerms(context, options, problem);
  const start = await startingDensity(context, options, problem, neutral);

  const kept = journal?.latest as Kept | undefined;
  const maxSteps = options.maxSteps ?? kept?.maxSteps ?? SCF_OPTIONS.maxSteps.default;
  // Only the last step's density is the result, so only its warnings count.
  let warnings = kept?.warnings ?? [];
  const open = isOpen
    ? await openElectrons(context, options, { problem, terms, neutral })
    : undefined;
  const electrons = open ?? new Electrons(context, problem, meshed);
  const { matrix } = hamiltonian;
  const coupling = meshed
    ? accurateSum(couplingsOf(meshed.cell)) / matrix.size
    : meanCoupling(matrix);
  const loop = { ...problem, sites: matrix.size, coupling, terms, electrons, isOpen };
  const { input, isBySpin } = firstInput(start, loop, options);
  const probeAt = ({ length }: Float64Array): Probe | undefined =>
    probeOf(context, options, { terms, isBySpin, isPolarized: length > loop.sites });

  let state: ScfState = kept
    ? resumed(kept.state, loop, probeAt)
    : {
        input: open ? nudged(input, probeAt(input)) : input,
        trials: [],
        history: [],
        converged: false,
      };
  const keep = (): void => journal?.keep({ state, maxSteps, warnings });
  // Slurm's jobs know the limit only from the directory.
  if (maxSteps !== (kept?.maxSteps ?? SCF_OPTIONS.maxSteps.default)) keep();
  while (!state.converged && state.history.length < maxSteps) {
    state = await advance(state, loop, probeAt);
    warnings = state.last?.output.warnings ?? [];
    keep();
    options.onStep?.(state.history[state.history.length - 1]);
  }
  warnings.forEach((warning) => controls.onWarning(warning));
  const spinResolved = isBySpin || loop.bySpin !== undefined;
  const result = {
    ...resultOf(context, state, loop),
    spinResolved,
    ...(await open?.currentsIn(fieldAt((state.last as LastStep).input, loop))),
    ...(meshed && { kPoints: meshed.mesh.cells }),
  };
  if (!result.converged) controls.onWarning(describeFailure(result));
  return { ...result, ...(await askedOfDensities(context, options, problem, result)) };
}

/** A kept state stands if these terms give it its energy, and it has passed the test that is due. */
function resumed(
  state: ScfState,
  loop: Loop,
  probeAt: (input: Float64Array) => Probe | undefined,
): ScfState {
  const { last, history, converged, isStable } = state;
  if (!last) return state;
  const { energy } = totalsOf(last.output, loop).totals;
  const moved = Math.abs(energy - history[history.length - 1].energy);
  if (moved > 1e-12 * (Math.abs(energy) + loop.sites * loop.coupling)) {
    return restarted(state, last.input);
  }
  const isDue = converged && (last.excess > 0 || (!isStable && probeAt(last.input)));
  return isDue ? { ...state, converged: false } : state;
}

function meanCoupling({ size, rowStart, columns, re, im }: SparseMatrix): number {
  let sum = 0;
  for (let row = 0; row < size; row++) {
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
      if (columns[e] !== row) sum += Math.abs(re[e]) + Math.abs(im?.[e] ?? 0);
    }
  }
  return sum / size;
}

/** Equal spins are held as their sum. */
function firstInput(
  start: SpinDensity,
  loop: Loop,
  { moments }: ScfOptions,
): { input: Float64Array; isBySpin: boolean } {
  const field = fieldOf(loop.terms, start);
  if (moments !== undefined && !field.isBySpin && !anyOf(loop.terms, "variables", "spin")) {
    throw new InputError(
      "starting moments need a term that tells the spins apart, as hubbard and xc do",
    );
  }
  const differ = ({ up, down }: { up: Float64Array; down: Float64Array }): boolean =>
    loop.spin === 2 && up.some((value, site) => value !== down[site]);
  const isPolarized = differ(start) || differ(field);
  return {
    input: isPolarized ? joined([start.up, start.down]) : start.total,
    isBySpin: loop.spin === 2 && (field.isBySpin || moments !== undefined),
  };
}

function resultOf(context: Context, state: ScfState, loop: Loop): Omit<ScfResult, "spinResolved"> {
  const { converged, history } = state;
  const { input, output } = state.last as LastStep;
  const { spins, energies, totals } = totalsOf(output, loop);
  // The field that the last density was found in, so that the two belong together exactly.
  const { up, down } = fieldAt(input, loop);
  const shaped = (values: Float64Array): NdArray<Float64Array> =>
    ndarray(values, fieldShape(context.hamiltonian));
  const hasSpins = loop.spin === 2;
  return {
    converged,
    steps: history.length,
    density: shaped(spins.total),
    up: shaped(spins.up),
    down: shaped(spins.down),
    moments: shaped(hasSpins ? difference(spins.up, spins.down) : new Float64Array(loop.sites)),
    potential: shaped(up.map((v, site) => (hasSpins ? (v + down[site]) / 2 : v))),
    potentialUp: shaped(up),
    potentialDown: shaped(down),
    electrons: accurateSum(spins.total),
    ...totals,
    muBySpin: output.muBySpin,
    kT: loop.kT,
    energies,
    entropy: output.entropy,
    history: [...history],
    ...summarize(context),
    backend: output.backend,
    threads: output.threads,
  };
}

function describeFailure({ steps, history }: ScfResult): string {
  const change = history[steps - 1].change.toExponential(1);
  return (
    `not converged: step ${steps} still changed a site's density by ${change}. ` +
    `Allow more steps with --max-steps (maxSteps), or raise the temperature`
  );
}
