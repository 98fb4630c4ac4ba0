import { isBundled } from "../../support/platform/package-files.node.js";
import type { StartPool } from "./pool.js";

/** A bundle lacks the workers' script. The "browser" field puts threads.browser.ts in this place. */
export const startPool: StartPool | undefined = isBundled
  ? undefined
  : async (setup) => (await import("./pool.node.js")).startPool(setup);
