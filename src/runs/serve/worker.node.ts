// The thread that answers requests. A null in place of a frame says that the input has ended.
import { parentPort, workerData, type MessagePort } from "node:worker_threads";
import { CALCULATIONS } from "../../electronic/calculations.js";
import { LATTICE_NAMES } from "../../electronic/models/spec.js";
import { engineOf, type EngineSettings } from "../../electronic/run/options.js";
import { OPTION_NAMES } from "../../io/formats/options.js";
import { chooseBackend } from "../../linalg/kernels/backend.js";
import { takeMail, type Mailbox } from "../../support/platform/mailbox.node.js";
import { Call, type Client } from "./call.js";
import type { Frame } from "./frames.js";
import { Methods } from "./methods.node.js";
import { encodeValue } from "./values.js";

/** Rises only when a client of the last version would break. */
const PROTOCOL_VERSION = 1;

export type WorkerSettings = EngineSettings & { readonly version: string };

export interface WorkerSetup {
  readonly settings: WorkerSettings;
  /** Gets each return, and a copy of each cancel. */
  readonly mailbox: Mailbox;
}

const { settings, mailbox } = workerData as WorkerSetup;
const port = parentPort as MessagePort;
let hasMailEnded = false;

const client: Client = {
  send(message) {
    const buffers: Uint8Array[] = [];
    const header = encodeValue(message, buffers);
    // Copied, not transferred: once a thread has detached a buffer, V8 checks its every array access.
    port.postMessage({ header, buffers });
  },
  awaitFrame(id) {
    while (!hasMailEnded) {
      const frame = takeMail(mailbox) as Frame | null;
      if (!frame) hasMailEnded = true;
      else if (frame.header.id === id) return frame;
    }
    return undefined;
  },
};

const tables = Object.entries(CALCULATIONS).map(([name, { options }]) => [name, options]);
const methods = new Methods(engineOf(settings));
// Listeners, `oneCell` and `bareAtoms` are the server's and the client's to set, not a user's.
const systemOptions = Object.keys({ ...OPTION_NAMES, ...LATTICE_NAMES }).filter(
  (name) => !/^on[A-Z]|^oneCell$|^bareAtoms$/.test(name),
);
client.send({
  type: "hello",
  id: 0,
  protocol: PROTOCOL_VERSION,
  version: settings.version,
  node: process.versions.node,
  backend: chooseBackend(settings.backend),
  calculations: Object.fromEntries(tables),
  systemOptions,
  engineOptions: Object.keys(methods.engine),
});

const calls = new Map<unknown, Call>();
let queue = Promise.resolve();

port.on("message", (frame: Frame | null) => {
  if (!frame) return void queue.then(() => methods.dispose()).then(() => process.exit());
  const { type, id } = frame.header;
  if (type === "cancel") return calls.get(id)?.cancel();
  const call = new Call(frame, client);
  calls.set(id, call);
  queue = queue.then(async () => {
    await call.answer((request, controls) => methods.answer(request, controls));
    calls.delete(id);
  });
});
