import type { Machine } from "../kernels/kernels.js";
import type { Pool, PoolSetup } from "../parallel/pool.js";

/**
 * All that the solver asks of the place it runs in. `host.node.ts` provides it, and the "browser"
 * field of package.json has bundlers put `host.browser.ts` in its place.
 */
export interface Host {
  readonly cores: number;
  /** Bytes that the process can never exceed. */
  totalMemory(): number;
  /** Bytes that it could take now. */
  freeMemory(): number;
  /** Present where an addon could exist; `loads` says whether it does. */
  readonly native?: { loads(): boolean; machine(): Machine };
  /** Present where there are worker threads. */
  readonly startPool?: (setup: PoolSetup) => Promise<Pool>;
}
