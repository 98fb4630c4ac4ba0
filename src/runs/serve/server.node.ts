// The main thread only carries frames, and a worker computes. So the streams keep moving while a
// calculation waits for a callback, and the client's end is seen in the midst of any work.
import { once } from "node:events";
import type { Writable } from "node:stream";
import { MessageChannel, Worker } from "node:worker_threads";
import { sendMail } from "../../support/platform/mailbox.node.js";
import { shared } from "../../support/platform/memory.js";
import { host } from "../../support/platform/host.node.js";
import { packageFile } from "../../support/platform/package-files.node.js";
import { encodeFrame, readFrames, type Frame } from "./frames.js";
import type { WorkerSettings, WorkerSetup } from "./worker.node.js";

/** The time between two looks at the client, in ms. */
const WATCH_INTERVAL = 200;

/** Answers the requests on `input` one after another, until it ends. */
export async function serve(
  input: AsyncIterable<Uint8Array>,
  output: Writable,
  settings: WorkerSettings,
): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  const mail = { port: port1, count: shared(Int32Array, 1) };
  const worker = new Worker(packageFile("dist/runs/serve/worker.node.js", "serve"), {
    workerData: { settings, mailbox: { port: port2, count: mail.count } } satisfies WorkerSetup,
    transferList: [port2],
    execArgv: [],
    stdout: true,
  });
  // Nothing but frames may reach the output.
  worker.stdout.pipe(process.stderr, { end: false });
  worker.on("message", (frame: Frame) => {
    // Shared memory is collected late.
    const release = ({ buffer }: Uint8Array): void => {
      if (buffer instanceof SharedArrayBuffer) host.release?.(buffer);
    };
    for (const part of encodeFrame(frame)) output.write(part, () => release(part));
  });

  const forward = async (): Promise<void> => {
    for await (const frame of readFrames(input)) {
      const { type } = frame.header;
      const memory = frame.buffers.map(({ buffer }) => buffer as ArrayBuffer);
      if (type === "cancel") sendMail(mail, frame);
      if (type === "return") sendMail(mail, frame, memory);
      else worker.postMessage(frame, memory);
    }
    sendMail(mail, null);
    worker.postMessage(null);
  };
  try {
    await Promise.all([forward(), once(worker, "exit")]);
  } finally {
    await worker.terminate();
  }
}

/** Ends this process as soon as that one has ended. */
export function endWithProcess(client: number): void {
  // A dead client exists until it is reaped, but its children have a new parent at once.
  const parent = process.ppid;
  setInterval(() => {
    if (process.ppid !== parent || !exists(client)) process.kill(process.pid, "SIGKILL");
  }, WATCH_INTERVAL).unref();
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
