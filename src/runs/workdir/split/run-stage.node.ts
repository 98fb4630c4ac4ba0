/** A stage as a task of its own, in a process that does not load the whole problem. */
import type { Scaling } from "../../../linalg/hierarchy/scaling.js";
import { createCore } from "../../../linalg/kernels/backend.js";
import type { Core } from "../../../linalg/kernels/core.js";
import type { Backend } from "../../../linalg/kernels/kernels.js";
import { WORTH_COLLECTING } from "../../../linalg/parts/cost.js";
import { cutTree } from "../../../linalg/parts/cut.js";
import { scaledWhole, type Whole } from "../../../linalg/parts/division.js";
import type { Part } from "../../../linalg/parts/part.js";
import { runStageOn } from "../../../linalg/parts/run-stage.js";
import type { Step } from "../../../linalg/parts/stages.js";
import { partOfWhole, type ScaledPart, type Supplies } from "../../../linalg/parts/supplies.js";
import { ComputationError } from "../../../support/errors.js";
import { host } from "../../../support/platform/host.node.js";
import { noRoom, roomLeft } from "../../../support/platform/room.js";
import type { TaskStore } from "../store.node.js";
import { Lost, MOST_REPAIRS, partsOf, Pieces, scalingName } from "./pieces.node.js";
import type { Try } from "./tries.js";

/** In a heap that it takes over, a stage may hold this many times the most that its crew plans for. */
const OVERSIZE = 1.1;

export class StageRunner {
  private hasGarbage = false;
  /** The last stage's. Fresh pages are dear, so the next takes it over if it suits. */
  private core?: Core;

  constructor(
    private readonly store: TaskStore,
    private readonly backend: Backend,
    /** Refuses a stage whose pieces are not there, where it would otherwise compute them. */
    private readonly readyOnly: boolean,
  ) {}

  /** Runs a stage, and those of its crew that are ready. False if nothing needs any of them. */
  run(attempt: Try, number: number): boolean {
    const pieces = new Pieces(this.store.root, attempt);
    const asked = attempt.steps[number - attempt.first];
    // The folder is listed afresh for each, since one of the crew may write what the next reads.
    const isReady = ({ reads }: Step): boolean => {
      const names = pieces.names();
      return reads.every((name) => names.has(name));
    };
    return (attempt.crews.get(asked) as Step[])
      .map((step) => (step === asked || isReady(step)) && this.runIfPending(attempt, step, pieces))
      .includes(true);
  }

  /** Hands the heap back to the system. */
  release(): void {
    this.core?.discard();
    this.core = undefined;
  }

  private runIfPending(attempt: Try, step: Step, pieces: Pieces): boolean {
    const { store } = this;
    const index = attempt.steps.indexOf(step);
    const number = attempt.first + index;
    for (let repairs = 0; ; repairs++) {
      const isOver =
        store.latestTry(attempt.of) !== attempt || store.read(attempt.of) || pieces.retry;
      if (isOver || !pieces.pending().includes(step)) return false;
      const earlier = pieces.pending(index).slice(0, -1);
      if (earlier.length > 0 && repairs === 0) {
        const lack = `task ${number} needs what task ${attempt.first + attempt.steps.indexOf(earlier[0])} leaves`;
        if (this.readyOnly) throw new ComputationError(`${lack}, and that is not there`);
        store.onWarning(`${lack}; that is not there, and will be recomputed`);
      }
      try {
        // What these read stays, since other processes may be making up for the same loss.
        for (const other of earlier) this.runStep(attempt, other, pieces);
        this.runStep(attempt, step, pieces);
        for (const name of step.frees) pieces.remove(name);
        return true;
      } catch (error) {
        if (!(error instanceof Lost) || repairs >= MOST_REPAIRS) throw error;
        store.onWarning(`${error.message}, and will be recomputed`);
      }
    }
  }

  private runStep(attempt: Try, step: Step, pieces: Pieces): void {
    const { store, backend } = this;
    const index = attempt.steps.indexOf(step);
    const planned = attempt.heaps[index];
    const held = this.core?.heap.byteLength ?? 0;
    const crew = attempt.crews.get(step) as Step[];
    const most = Math.max(...crew.map((each) => attempt.bytes[attempt.steps.indexOf(each)]));
    const suits = held >= planned && attempt.bytes[index] + held - planned <= OVERSIZE * most;
    // A heap that is kept counts twice below, so there must be room to spare.
    if (!suits || roomLeft(0) < 2 * attempt.bytes[index]) this.release();
    if (this.hasGarbage) host.collect();
    this.hasGarbage = attempt.bytes[index] > WORTH_COLLECTING;
    const spare = roomLeft(0) - attempt.bytes[index];
    if (spare < 0) throw noRoom(`task ${attempt.first + index}`, -spare);
    const heap = { planned, most: planned + spare };
    const stage = { ...step, terms: attempt.terms };
    this.core ??= createCore(backend);
    const { result, retry } = runStageOn(this.core, stage, this.suppliesOf(attempt, pieces), heap);
    if (result) store.write(attempt.of, { backend, result });
    if (retry) pieces.giveUp(retry);
  }

  private suppliesOf(attempt: Try, pieces: Pieces): Supplies {
    const { store } = this;
    const { terms, cut } = attempt;
    const parts = partsOf(store.root, attempt);
    let loaded: Whole | undefined;
    const whole = (): Whole => (loaded ??= store.loadPencil(attempt.pencil));

    function remake(index: number): ScaledPart {
      if (cutTree(whole().analysis, terms.split, cut.isTiled, terms.task).name !== cut.name) {
        throw new ComputationError(
          `task ${attempt.of} was planned on another tree: a merge plans it again`,
        );
      }
      const { scaling, ...part } = partOfWhole(
        whole(),
        terms,
        index,
        scaledWhole(whole(), terms.task, terms.retry).scaling,
      );
      parts.put(String(index), part);
      if (scaling) pieces.put(scalingName(index), scaling);
      return { ...part, scaling };
    }

    return {
      get: (name) => pieces.get(name),
      put: (name, piece) => pieces.put(name, piece),
      whole,
      part(index) {
        try {
          const scaling = terms.isScaled ? pieces.get<Scaling>(scalingName(index)) : undefined;
          return { ...parts.get<Part>(String(index)), scaling };
        } catch (error) {
          if (!(error instanceof Lost)) throw error;
          store.onWarning(`${error.message}, and is written again`);
          return remake(index);
        }
      },
    };
  }
}
