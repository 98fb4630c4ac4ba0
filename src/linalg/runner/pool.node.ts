import { pathToFileURL } from "node:url";
import { MessageChannel } from "node:worker_threads";
import { Piscina } from "piscina";
import { ComputationError, InputError } from "../../support/errors.js";
import { shared } from "../../support/platform/memory.js";
import { packageFile } from "../../support/platform/package-files.node.js";
import { buffersOf } from "../../support/platform/shelf.js";
import { host } from "../../support/platform/host.node.js";
import type { SpectrumResult } from "../dense/spectrum.js";
import { NATIVE_BYTES } from "../kernels/core.js";
import { crewOf } from "../kernels/crew.js";
import { taskBytes } from "../tasks/cost.js";
import type { Pencil } from "../hierarchy/pencil.js";
import { isComplexAt } from "../hierarchy/shifted.js";
import { TALLY_LENGTH } from "../hierarchy/tally.js";
import { Outgrown } from "../hierarchy/workspace.js";
import type { InversionResult, Task, TaskResult } from "../tasks/tasks.js";
import type { Common } from "../tasks/team.js";
import { incoming, outgoing } from "./long-arrays.js";
import type { Pieces, Pool, PoolSetup } from "./pool.js";
import type { Assignment, Reply, TaskAssignment, Place } from "./worker.node.js";

// Workers run compiled code, even when this module runs from source.
const WORKER = "dist/linalg/runner/worker.node.js";

export function startPool({ analysis, backend, threads }: PoolSetup): Pool {
  const workers = new Piscina<Assignment, Reply>({
    filename: pathToFileURL(packageFile(WORKER, "a worker thread")).href,
    workerData: outgoing({ analysis, backend }),
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: Infinity,
    atomics: "disabled",
    recordTiming: false,
    // The caller's own flags, such as --input-type, can be illegal in a worker.
    execArgv: [],
  });

  async function ask(assignment: Assignment, transferList?: unknown[]): Promise<Reply> {
    const reply = incoming(await workers.run(outgoing(assignment), { transferList } as object));
    const { error, outgrown } = reply;
    if (outgrown) throw new Outgrown(outgrown.gaveUpTiles);
    if (error)
      throw new (error.name === "InputError" ? InputError : ComputationError)(error.message);
    return reply;
  }

  async function submit<T extends Task>(
    assignment: TaskAssignment & { task: T },
  ): Promise<TaskResult<T>> {
    const ports = assignment.team?.followers.map(({ port }) => port);
    return (await ask(assignment, ports)).result as TaskResult<T>;
  }

  let team: Common | undefined;
  function teamStorage(pencil: Pencil, complex: boolean): Common {
    const part = (): Float64Array => shared(Float64Array, pencil.h.re.length);
    team ??= {
      inverse: { re: part(), im: part() },
      tally: shared(Float64Array, TALLY_LENGTH * analysis.parent.length),
    };
    return complex ? team : { ...team, inverse: { re: team.inverse.re } };
  }

  return {
    run: (pencil, task, mostHeap) => submit({ pencil, task, mostHeap }),
    runStage: async (pencil, order) =>
      (await ask({ pencil, ...order }, buffersOf([...order.pieces.values()]))).pieces as Pieces,
    async runSplit(pencil, task, groups, mostHeap): Promise<InversionResult> {
      const common = teamStorage(pencil, isComplexAt(pencil, task.shift));
      const bell = shared(Int32Array, 1);
      const channels = groups.map((roots) => ({ roots, ends: new MessageChannel() }));
      const member = (leads: boolean, followers: Place["followers"]): Promise<InversionResult> =>
        submit({ pencil, task, mostHeap, team: { common, bell, leads, followers } });
      const [result] = await Promise.all([
        member(
          true,
          channels.map(({ roots, ends }) => ({ roots, port: ends.port1 })),
        ),
        ...channels.map(({ roots, ends }) => member(false, [{ roots, port: ends.port2 }])),
      ]);
      return result;
    },
    async runByCrew(pencil, task, members): Promise<SpectrumResult> {
      // Pages that are never written cost nothing, and a refinement needs more than was planned.
      const bytes = 2 * taskBytes(analysis, pencil, task);
      const doubles = Math.min(bytes, 0.9 * Math.min(NATIVE_BYTES, host.totalMemory())) / 8;
      const crew = crewOf(members, Math.floor(doubles));
      const [{ result }] = await Promise.all(
        Array.from({ length: members }, (_, k) =>
          ask({ crew, member: members - 1 - k, ...(k === 0 && { pencil, task }) }),
        ),
      );
      host.release?.(crew.memory.buffer);
      return result as SpectrumResult;
    },
    destroy: () => workers.destroy(),
  };
}
