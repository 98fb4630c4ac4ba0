import type { Atoms } from "../../../electronic/models/structure/atoms.js";
import { combination } from "../../../electronic/system/frame.js";
import { elementOf } from "../../elements.js";
import type { Lines } from "../../text/lines.js";

/** DFTB+'s geometry: a cluster (C), a supercell (S), or one in fractional coordinates (F). */
export function readGen(lines: Lines): Atoms {
  const [number, kind = ""] = lines.words("the number of atoms");
  const count = lines.count(number, "the number of atoms");
  if (!/^[csf]$/i.test(kind)) lines.fail("expected C, S or F after the number of atoms");
  const positions = lines.positions(count);
  const names = lines.words("the species").map((name) => elementOf(name) ?? lines.label(name));
  const species = Array.from({ length: count }, (_, atom) => {
    const words = lines.words(`atom ${atom + 1} of ${count}`);
    positions.set(lines.vector(words, 2, "a position"), 3 * atom);
    const name = names[lines.count(words[1], "the species' number") - 1];
    return name ?? lines.fail(`expected a species from 1 to ${names.length}, got ${words[1]}`);
  });
  const [, ...latticeVectors] = (/c/i.test(kind) ? [] : ["the origin", "a1", "a2", "a3"]).map(
    (what) => lines.vector(lines.words(what), 0, what),
  );
  if (lines.tryWords()) lines.fail(`the file goes on after its ${count} atoms`);
  for (let at = 0; /f/i.test(kind) && at < positions.length; at += 3) {
    positions.set(combination([...positions.subarray(at, at + 3)], latticeVectors), at);
  }
  return { positions, species, latticeVectors };
}
