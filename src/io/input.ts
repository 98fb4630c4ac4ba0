import { InputError } from "../support/errors.js";
import { quote } from "../support/quote.js";
import { hasSignature, head, type Source } from "./bytes/source.js";
import { unpacked } from "./bytes/unpack.js";

/** Files by path: a file system, an archive, or bytes in memory. */
export interface Folder {
  /** Throws an InputError if there is no such file. */
  open(path: string): Source;
  /** The paths of the files that lie beside this one. Those of others may be among them. */
  neighbours(path: string): readonly string[];
}

/** A file's content, out of whatever it was packed in, and the way to its neighbours. */
export interface Input {
  readonly source: Source;
  /** Its path in its folder or archive. */
  readonly path: string;
  beside(path: string): Promise<Source | undefined>;
  /** Whether `beside` would find it. Nothing is opened. */
  liesBeside(path: string): boolean;
}

/** The files of a Wannier90 run that only accompany its Hamiltonian, and those of no use at all. */
const SECONDARY = /(_wsvec\.dat|_centres\.xyz|\.win|\.wout|readme[^/]*|\/)(\.gz)?$|(^|\/)\.[^/]+$/i;

export async function openInput(folder: Folder, path: string): Promise<Input> {
  const source = await unpacked(folder.open(path));
  const beside = async (other: string): Promise<Source | undefined> => {
    const found = findPath(folder.neighbours(path), other);
    return found === undefined ? undefined : unpacked(folder.open(found));
  };
  const liesBeside = (other: string): boolean =>
    findPath(folder.neighbours(path), other) !== undefined;
  const members = await archiveMembers(source);
  if (!members) return { source, path, beside, liesBeside };

  const [memberPath, member] = mainMember(members, source.name);
  const directory = path.replace(/[^/\\]*$/, "");
  const outside = (other: string): string => directory + other.replace(/^.*[/\\]/, "");
  return {
    source: await unpacked(member),
    path: memberPath,
    beside: async (other) => {
      const inside = members.get(findPath([...members.keys()], other) ?? other);
      return inside ? unpacked(inside) : beside(outside(other));
    },
    liesBeside: (other) =>
      findPath([...members.keys()], other) !== undefined || liesBeside(outside(other)),
  };
}

/** `wanted` among `paths`, gzipped or not; failing that, in another letter case. */
function findPath(paths: readonly string[], wanted: string): string | undefined {
  const names = [wanted, `${wanted}.gz`];
  const folded = names.map((name) => name.toLowerCase());
  return (
    names.find((name) => paths.includes(name)) ??
    paths.find((path) => folded.includes(path.toLowerCase()))
  );
}

/** The files in a tar archive, or in a zip archive that is not NumPy's. */
async function archiveMembers(source: Source): Promise<Map<string, Source> | undefined> {
  const start = head(source, 512);
  if (hasSignature(start, "ustar", 257)) return (await import("./bytes/tar.js")).untar(source);
  const isZip =
    hasSignature(start, "PK\x03\x04") && !String.fromCharCode(...start).includes(".npy");
  return isZip ? (await import("./bytes/zip.js")).unzip(source) : undefined;
}

function mainMember(members: Map<string, Source>, name: string): [string, Source] {
  const candidates = [...members].filter(([path]) => !SECONDARY.test(path));
  // The SuiteSparse collection packs NAME/NAME.mtx with its right-hand sides.
  const named = candidates.filter(([path]) => /(^|\/)([^/]+)\/\2\.mtx$/.test(path));
  const choice = [candidates, named].find((list) => list.length === 1);
  if (choice) return choice[0];
  const listed = candidates.slice(0, 3).map(([path]) => quote(path));
  const found = listed.length > 0 ? `${candidates.length} files (${listed.join(", ")})` : "none";
  throw new InputError(
    `${name}: expected one matrix in the archive, got ${found}; unpack it first`,
  );
}
