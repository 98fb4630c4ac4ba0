import { execFile } from "node:child_process";
import { realpathSync } from "node:fs";
import { basename, dirname } from "node:path";
import { promisify } from "node:util";
import { ComputationError, InputError } from "../../support/errors.js";

/** Submits a script, and returns the job's id. */
export async function sbatch(args: readonly string[]): Promise<string> {
  const output = await call("sbatch", args);
  // A site's wrapper may print lines of its own, or drop --parsable.
  const id = /^(?:Submitted batch job )?(\d+)(?:;.*| on cluster .*)?$/m.exec(output)?.[1];
  if (id) return id;
  throw new ComputationError(`sbatch gave no job id, but said: ${output}`);
}

/**
 * The ids of the user's jobs that wait or run in a folder inside `parent`. Asking by folder finds
 * a job whose submitter was killed before it noted the id, and is not fooled by a reused id.
 */
export async function jobsUnder(parent: string): Promise<string[]> {
  const listing = await call("squeue", ["--me", "--all", "--noheader", "--format=%F %Z"]);
  const ids = listing.split("\n").flatMap((line) => {
    const [, id, folder] = /^(\d+) (.*)$/.exec(line) ?? [];
    return folder && isSameFolder(dirname(folder), parent) ? [id] : [];
  });
  return [...new Set(ids)].sort((a, b) => Number(a) - Number(b));
}

function isSameFolder(a: string, b: string): boolean {
  try {
    return basename(a) === basename(b) && realpathSync(a) === realpathSync(b);
  } catch {
    return false;
  }
}

/** The user's filters for squeue would hide jobs, and a job's own limits are not its successor's. */
const UNINHERITED = /^(SQUEUE_|SLURM_(MEM_PER_|CPUS_PER_TASK|TRES_PER_TASK|ARRAY_))/;
/** sbatch puts these above a script's own lines, and the run relies on its own. */
const OVERRIDING =
  /^SBATCH_(ARRAY_INX|MEM_PER_\w+|(CPUS|TRES)_PER_TASK|CPUS_PER_GPU|ERROR|OUTPUT|CLUSTERS|DEPENDENCY|CHDIR|WAIT|QUIET|TEST_ONLY|WRAP)$/;

/** The words that call sbatch from a shell with this environment, as the run itself would. */
export function sbatchCommand(): string[] {
  const overriding = Object.keys(process.env).filter((name) => OVERRIDING.test(name));
  if (overriding.length === 0) return ["sbatch"];
  return ["env", ...overriding.flatMap((name) => ["-u", name]), "sbatch"];
}

async function call(program: "sbatch" | "squeue", args: readonly string[]): Promise<string> {
  const kept = Object.entries(process.env).filter(
    ([name]) => !UNINHERITED.test(name) && !OVERRIDING.test(name),
  );
  const options = { env: Object.fromEntries(kept), maxBuffer: 2 ** 28 };
  try {
    return (await promisify(execFile)(program, args, options)).stdout;
  } catch (error) {
    const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
    if (code === "ENOENT") {
      throw new InputError(`${program} was not found: Slurm's commands must be on the PATH`);
    }
    throw new ComputationError(`${program} failed: ${stderr?.trim() || message}`);
  }
}
