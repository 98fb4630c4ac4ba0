import type { DensityResult } from "../electronic/density/result.js";
import type { Lead, LeadBlocks } from "../electronic/transport/options.js";
import { unpacked } from "../io/bytes/unpack.js";
import { fileSource } from "../io/file.node.js";
import { readRectangular } from "../io/formats/matrix-market.js";
import { digits, unitName } from "../io/writers/energy-text.js";
import type { Rectangular } from "../linalg/sparse/rectangular.js";
import { within, type Warn } from "../support/errors.js";
import type { RunFlags } from "./definition.js";
import { filesOfLead } from "./lead-flags.js";
import type { Row } from "./table.js";

export async function readMatrix(path: string, warn: Warn): Promise<Rectangular> {
  const ignore = (): void => undefined;
  const report = { warn, note: ignore, singleSpin: ignore, size: ignore };
  return readRectangular(await unpacked(fileSource(path)), report);
}

/** A lead from three Matrix Market files, or from six with its overlap's. */
async function readLead(files: string[], index: number, warn: Warn): Promise<Lead> {
  const blocksOf = async (paths: string[]): Promise<LeadBlocks> => {
    const [cell, hopping, coupling] = await Promise.all(
      paths.map((path) => readMatrix(path, warn)),
    );
    return { cell, hopping, coupling };
  };
  return within(`lead ${index}`, async () => {
    const blocks = await blocksOf(files.slice(0, 3));
    return files.length > 3 ? { ...blocks, overlap: await blocksOf(files.slice(3)) } : blocks;
  });
}

/** The option `leads`, if there is a --lead. */
export async function readLeads(flags: RunFlags, warn: Warn): Promise<{ leads?: Lead[] }> {
  if (!flags.lead) return {};
  const leads = [];
  for (const [index, text] of (flags.lead as string[]).entries()) {
    const files = filesOfLead(text);
    leads.push(files.length > 0 ? await readLead(files, index, warn) : text);
  }
  return { leads };
}

export function leadRows({
  leadCurrents,
  unit,
}: Pick<DensityResult, "leadCurrents" | "unit">): Row[] {
  return Array.from(leadCurrents ?? [], (current, lead): Row => [
    `current from lead ${lead}`,
    `${digits(current, 7)} ${unit ? unitName(unit) : "H's unit"}/h`,
  ]);
}
