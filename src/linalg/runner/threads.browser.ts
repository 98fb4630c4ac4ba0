import type { StartPool } from "./pool.js";

export const startPool: StartPool | undefined = undefined;
