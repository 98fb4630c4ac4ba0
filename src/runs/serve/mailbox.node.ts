// Messages that a thread can wait for without returning to its event loop.
import { receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import { shared } from "../../support/platform/memory.js";

export interface Mailbox {
  readonly port: MessagePort;
  /** The messages sent so far. */
  readonly count: Int32Array;
}

export class MailSender<Message> {
  readonly count = shared(Int32Array, 1);

  constructor(private readonly port: MessagePort) {}

  send(message: Message, transfer: ArrayBuffer[] = []): void {
    this.port.postMessage(message, transfer);
    Atomics.add(this.count, 0, 1);
    Atomics.notify(this.count, 0);
  }
}

/** Blocks until there is a message. */
export function takeMail({ port, count }: Mailbox): unknown {
  for (;;) {
    const seen = Atomics.load(count, 0);
    const received = receiveMessageOnPort(port);
    if (received) return received.message;
    Atomics.wait(count, 0, seen);
  }
}
