import type { Blocks, Chain, Exterior, Port } from "../../../linalg/open/tasks.js";
import type { MatrixLike } from "../../../linalg/sparse/convert.js";
import { InputError, within, type Warn } from "../../../support/errors.js";
import { requireMemory } from "../../../support/platform/memory.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { hasMesh } from "../../system/k-mesh.js";
import type { Lead, TransmissionOptions } from "../options.js";
import type { ConservedBlock } from "../result.js";
import { adjointOf, areEqual, mapBlocks, type HalfChain } from "./blocks.js";
import { splitByLaw, type LeadPart } from "./conserved.js";
import { leadOfFace } from "./face.js";
import { leadOfMatrices } from "./matrices.js";
import { requireDefiniteChain } from "./overlap.js";

/**
 * The leads' blocks as ports, and the sites that they touch, in the order of the ports' places.
 * Matrices refer to the `system` as it was given, and faces to the `device` that is joined to them.
 */
export function exteriorOf(
  { leads, conservationLaws: laws, ...options }: TransmissionOptions,
  system: Hamiltonian,
  device: Hamiltonian,
  onWarning: Warn,
): { exterior: Exterior; contacts: Int32Array; blocks: ConservedBlock[] } {
  if (!Array.isArray(leads) || leads.length === 0) {
    throw new InputError('give one lead at least, as in leads: ["-x", "+x"]');
  }
  if (laws && !(Array.isArray(laws) && laws.length === leads.length)) {
    throw new InputError(
      `give a conservation law, or none in its place, for each of the ${leads.length} leads`,
    );
  }
  const parts = leads.map((lead: Lead, index) =>
    checkedLead(
      lead,
      index,
      laws?.[index],
      typeof lead === "string" ? device : system,
      onWarning,
      hasMesh(options),
    ),
  );
  const chains: Chain[] = [];
  const placeOf = new Map<number, number>();
  const ports = parts.flat().map((half): Port => {
    const { h, s } = half.coupling;
    const sites = [...new Set([...h.rows, ...(s?.rows ?? [])])];
    const rowOf = new Map(sites.map((site, row) => [site, row]));
    for (const site of sites) if (!placeOf.has(site)) placeOf.set(site, placeOf.size);
    return {
      ...placeAmong(chains, half),
      places: Int32Array.from(sites, (site) => placeOf.get(site) as number),
      coupling: mapBlocks(half.coupling, (entries) => ({
        ...entries,
        rows: entries.rows.map((site) => rowOf.get(site) as number),
      })),
    };
  });
  // The tree needs a root, even if no lead touches the device.
  const contacts = Int32Array.from(placeOf.size > 0 ? placeOf.keys() : [0]);
  const blocks = parts.flatMap((own, lead) => own.map(({ value }) => ({ lead, value })));
  return { exterior: { chains, ports }, contacts, blocks };
}

/** Every refusal and warning names the lead. */
function checkedLead(
  lead: Lead,
  index: number,
  law: MatrixLike | null | undefined,
  device: Hamiltonian,
  onWarning: Warn,
  isMeshed: boolean,
): LeadPart[] {
  const name = typeof lead === "string" ? `lead ${index} (${lead})` : `lead ${index}`;
  const warn: Warn = (message) => onWarning(`${name}: ${message}`);
  return within(name, () => {
    const half =
      typeof lead === "string" ? leadOfFace(lead, device) : leadOfMatrices(lead, device, warn);
    const { chain, coupling } = half;
    const isZero = ({ h, s }: Blocks): boolean => h.re.length + (s?.re.length ?? 0) === 0;
    // Matrices with no hopping at all are a lead that is switched off, as a face is where its hoppings cancel.
    if (isZero(coupling) && ((typeof lead === "string" && !isMeshed) || !isZero(chain.forward))) {
      throw new InputError("it touches no site of the device");
    }
    requireMemory(400 * chain.size ** 2, `a cell of ${chain.size} orbitals`);
    requireDefiniteChain(chain);
    return law ? splitByLaw(half, law, warn) : [{ ...half, value: null }];
  });
}

/** Finds the lead's chain, as it is or turned round, or else adds it. */
function placeAmong(chains: Chain[], { chain, side }: HalfChain): Pick<Port, "chain" | "side"> {
  const reversed = mapBlocks(chain.forward, adjointOf);
  for (const [index, known] of chains.entries()) {
    if (known.size !== chain.size || !areEqual(known.cell, chain.cell)) continue;
    if (areEqual(known.forward, chain.forward)) {
      // A chain that is its own mirror image has two equal halves.
      return { chain: index, side: areEqual(known.forward, reversed) ? 1 : side };
    }
    if (areEqual(known.forward, reversed)) return { chain: index, side: side > 0 ? -1 : 1 };
  }
  return { chain: chains.push(chain) - 1, side: areEqual(chain.forward, reversed) ? 1 : side };
}
