// Messages that a thread can wait for without returning to its event loop.
import { receiveMessageOnPort, type MessagePort } from "node:worker_threads";

export interface Mailbox {
  readonly port: MessagePort;
  /** The messages sent so far. */
  readonly count: Int32Array;
}

export function sendMail(box: Mailbox, message: unknown, transfer: ArrayBuffer[] = []): void {
  box.port.postMessage(message, transfer);
  Atomics.add(box.count, 0, 1);
  Atomics.notify(box.count, 0);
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
