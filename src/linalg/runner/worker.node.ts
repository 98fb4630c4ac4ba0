import { type MessagePort } from "node:worker_threads";
import { Piscina } from "piscina";
import { ComputationError, InputError } from "../../support/errors.js";
import { host } from "../../support/platform/host.node.js";
import { sendMail, takeMail, type Mailbox } from "../../support/platform/mailbox.node.js";
import { buffersOf, MemoryShelf } from "../../support/platform/shelf.js";
import type { Pencil } from "../hierarchy/pencil.js";
import { Outgrown, Workspace } from "../hierarchy/workspace.js";
import { Core } from "../kernels/core.js";
import { lead, serve, type Crew } from "../kernels/crew.js";
import { runStage } from "../parts/run-stage.js";
import { suppliesFrom } from "../parts/supplies.js";
import { tryUntilDone, ordersOf } from "../tasks/elimination.js";
import { Executor } from "../tasks/execute.js";
import { kindOf } from "../tasks/kinds.js";
import type { InversionTask, Task, TaskResult } from "../tasks/tasks.js";
import { follow, Team, type Common, type Link } from "../tasks/team.js";
import { incoming, outgoing } from "./long-arrays.js";
import type { Pieces, PoolSetup, StageOrder } from "./pool.js";

/** A worker's part in a split inversion. */
export interface Place {
  readonly leads: boolean;
  /** For the leader all the followers, and for a follower itself. */
  readonly followers: readonly { roots: number[]; port: MessagePort }[];
  readonly common: Common;
  /** Counts the messages that any member has sent. */
  readonly bell: Int32Array;
}

export interface TaskAssignment {
  readonly pencil: Pencil;
  readonly task: Task;
  readonly mostHeap: number;
  readonly team?: Place;
}

/** Only the leader has the task. */
interface CrewAssignment extends Partial<Pick<TaskAssignment, "pencil" | "task">> {
  readonly crew: Crew;
  readonly member: number;
}

export type Assignment =
  TaskAssignment | CrewAssignment | (StageOrder & { readonly pencil: Pencil });

/** Our own errors travel as data, since an error's class does not survive between threads. */
export interface Reply {
  readonly result?: TaskResult;
  readonly pieces?: Pieces;
  readonly error?: { name: string; message: string };
  readonly outgrown?: Pick<Outgrown, "gaveUpTiles">;
}

const { analysis, backend } = incoming(Piscina.workerData as PoolSetup);
const executor = new Executor(analysis, backend);

export default function handle(message: Assignment): Reply {
  const assignment = incoming(message);
  try {
    if ("crew" in assignment) return joinCrew(assignment);
    if (!("stage" in assignment)) return doTask(assignment);
    const pieces = doStage(assignment.pencil, assignment);
    host.collect();
    return moved({ pieces }, buffersOf([...pieces.values()]));
  } catch (error) {
    if (error instanceof Outgrown) return { outgrown: { gaveUpTiles: error.gaveUpTiles } };
    if (!(error instanceof InputError || error instanceof ComputationError)) throw error;
    return { error: { name: error.name, message: error.message } };
  }
}

function doTask({ pencil, task, mostHeap, team }: TaskAssignment): Reply {
  executor.mostHeap = mostHeap;
  const result = team
    ? joinTeam(pencil, task as InversionTask, team)
    : executor.execute(pencil, task);
  return result ? moved({ result }, buffersOf(result)) : {};
}

function joinCrew({ crew, member, pencil, task }: CrewAssignment): Reply {
  if (!pencil || !task) return (serve(crew, member), {});
  const result = lead(crew, (machine) =>
    kindOf(task).execute(task, pencil, new Workspace(new Core(machine)), analysis, backend),
  );
  return moved({ result }, buffersOf(result));
}

function doStage(pencil: Pencil, { stage, pieces, scaling, heap }: StageOrder): Pieces {
  runStage(
    stage,
    suppliesFrom({ analysis, pencil }, stage.terms, scaling, new MemoryShelf(pieces)),
    backend,
    heap,
  );
  for (const name of stage.reads) pieces.delete(name);
  return pieces;
}

/** A reply whose arrays change threads without a copy. */
function moved(reply: Reply, buffers: ArrayBuffer[]): Reply {
  return Piscina.move({
    [Piscina.transferableSymbol]: buffers,
    [Piscina.valueSymbol]: outgoing(reply),
  } as never) as Reply;
}

function joinTeam(
  pencil: Pencil,
  task: InversionTask,
  { leads, common, bell, ...place }: Place,
): TaskResult | undefined {
  const followers = place.followers.map(({ roots, port }) => ({
    roots,
    link: linkOver({ port, count: bell }),
  }));
  const elimination = { task, pencil, analysis, workspace: executor.workspace, common };
  if (!leads) {
    follow(ordersOf(elimination), followers[0].link);
    return void place.followers[0].port.close();
  }
  const team = new Team(analysis, followers, common);
  const result = tryUntilDone({ ...elimination, team });
  team.dismiss();
  return result;
}

function linkOver(box: Mailbox): Link {
  return {
    send: (piece) => sendMail(box, outgoing(piece), buffersOf(piece)),
    receive: () => incoming(takeMail(box) as never),
  };
}
