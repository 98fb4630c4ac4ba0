// The flags of a command whose options include KPOINT_OPTIONS.
import type { RunFlags } from "./definition.js";
import { atMostOne, optional } from "./flags.js";
import { path } from "./values.js";

export const kpointFlags = {
  "K-points": {
    kpoints: optional(path, "In place of a path: a table of k1, k2 and k3, or a _band.kpt"),
  },
};

export function checkKpointFlags(flags: RunFlags): void {
  atMostOne(flags, ["path", "kpoints"]);
  atMostOne(flags, ["points", "kpoints"]);
}

/** The option `kpoints`, from the file that --kpoints names. */
export async function kpointsOfFlags({ kpoints }: RunFlags): Promise<{ kpoints?: number[][] }> {
  if (typeof kpoints !== "string") return {};
  const { readBytes } = await import("../io/file.node.js");
  const { readKpoints } = await import("../io/kpoints.js");
  return { kpoints: readKpoints(await readBytes(kpoints), kpoints) };
}
