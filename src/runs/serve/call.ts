import type { Controls } from "../../electronic/run/options.js";
import { ComputationError, InputError } from "../../support/errors.js";
import type { Progress } from "../../support/progress.js";
import type { Frame } from "./frames.js";
import { decodeValue, type RemoteFunction } from "./values.js";

/** The least time between two reports from within one stage, in ms. */
const PROGRESS_INTERVAL = 50;

const CANCELLED = { kind: "cancelled", message: "the call was cancelled" };

export interface Client {
  send(message: object): void;
  /** Blocks until a return or a cancel for this request comes, or the input ends. */
  awaitFrame(id: unknown): Frame | undefined;
}

/** One request, from its arrival to its result or its error. */
export class Call {
  private readonly aborter = new AbortController();
  private reported = { stage: "", time: 0 };

  constructor(
    private readonly frame: Frame,
    private readonly client: Client,
  ) {}

  async answer(method: (request: object, controls: Controls) => Promise<unknown>): Promise<void> {
    const [{ header, buffers }, { signal }] = [this.frame, this.aborter];
    const controls: Controls = {
      signal,
      onWarning: (message) => this.send({ type: "warning", message }),
      onProgress: (progress) => void (header.progress && this.report(progress)),
    };
    try {
      signal.throwIfAborted();
      const request = decodeValue(header, buffers, this.remote) as object;
      this.send({ type: "result", value: (await method(request, controls)) ?? null });
    } catch (error) {
      this.send({ type: "error", ...(signal.aborted ? CANCELLED : describe(error)) });
    }
  }

  cancel(): void {
    this.aborter.abort();
  }

  /** It blocks, so that it can stand wherever the library takes a function. */
  private readonly remote: RemoteFunction =
    (number) =>
    (...args) => {
      this.aborter.signal.throwIfAborted();
      this.send({ type: "callback", function: number, arguments: args });
      const reply = this.client.awaitFrame(this.frame.header.id);
      if (!reply) throw new InputError("the input ended before a callback was answered");
      if (reply.header.type === "cancel") this.cancel();
      this.aborter.signal.throwIfAborted();
      return decodeValue(reply.header.value, reply.buffers, this.remote) ?? undefined;
    };

  private report({ stage, done, total }: Progress): void {
    const time = performance.now();
    const isNews = stage !== this.reported.stage || done === total;
    if (!isNews && time < this.reported.time + PROGRESS_INTERVAL) return;
    this.reported = { stage, time };
    this.send({ type: "progress", stage, done, total });
  }

  private send(message: object): void {
    this.client.send({ id: this.frame.header.id, ...message });
  }
}

function describe(error: unknown): { kind: string; message: string } {
  if (error instanceof InputError) return { kind: "input", message: error.message };
  const message = error instanceof ComputationError ? error.message : `the run failed: ${error}`;
  return { kind: "computation", message };
}
