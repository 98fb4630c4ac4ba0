import { afterEach } from "vitest";

// A file of synchronous tests would otherwise starve the runner's messages until they time out.
afterEach(() => new Promise(setImmediate));
