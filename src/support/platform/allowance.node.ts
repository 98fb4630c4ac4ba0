import { readFileSync } from "node:fs";
import { posix } from "node:path";

/** What a container or a batch job may use. Infinity where nothing limits it. */
export interface Allowance {
  readonly bytes: number;
  readonly cpus: number;
}

/** A file's text; "" if there is none. */
type Read = (path: string) => string;

function readOrNothing(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** "max", −1 and nothing all mean no limit. */
const limitOf = (text: string | undefined): number => (Number(text) > 0 ? Number(text) : Infinity);

/** The least limits of the process's control groups and of all their parents, and Slurm's CPUs. */
export function allowance(read: Read = readOrNothing, env = process.env): Allowance {
  const bytes = groupFolders("memory", read).flatMap((folder) =>
    ["max", "high", "limit_in_bytes"].map((file) => limitOf(read(`${folder}/memory.${file}`))),
  );
  const cpus = groupFolders("cpu", read).map((folder) => {
    const [quota, period] = (
      read(`${folder}/cpu.max`) ||
      `${read(`${folder}/cpu.cfs_quota_us`)} ${read(`${folder}/cpu.cfs_period_us`)}`
    ).split(/\s+/);
    return Math.ceil(limitOf(quota) / (Number(period) || 1e5));
  });
  return {
    bytes: Math.min(...bytes),
    cpus: Math.min(...cpus, Math.ceil(limitOf(env.SLURM_CPUS_PER_TASK))),
  };
}

/** The folders from the process's own group up to the root, in cgroup versions 1 and 2. */
function groupFolders(controller: string, read: Read): string[] {
  const memberships = [...read("/proc/self/cgroup").matchAll(/^\d+:([^:\n]*):(.*)$/gm)];
  return memberships.flatMap(([, controllers, group]) => {
    if (controllers !== "" && !controllers.split(",").includes(controller)) return [];
    return mountsOf(controllers && controller, read).flatMap(({ root, point }) => {
      // A container may see only the part of the tree below `root`.
      const steps = posix.relative(root, group).split("/").filter(Boolean);
      if (steps[0] === "..") return [point];
      return [point, ...steps.map((_, k) => posix.join(point, ...steps.slice(0, k + 1)))];
    });
  });
}

/** Where a controller of version 1 is mounted; for "", the single tree of version 2. */
function mountsOf(controller: string, read: Read): { root: string; point: string }[] {
  const unescaped = (path: string): string =>
    path.replace(/\\([0-7]{3})/g, (_, code) => String.fromCharCode(parseInt(code, 8)));
  const lines = read("/proc/self/mountinfo").matchAll(
    /^\S+ \S+ \S+ (\S+) (\S+) .* - cgroup(2?) \S+ (\S+)$/gm,
  );
  const mounts = [...lines]
    .filter(([, , , two, options]) => (controller ? options.split(",").includes(controller) : two))
    .map(([, root, point]) => ({ root: unescaped(root), point: unescaped(point) }));
  const usual = { root: "/", point: posix.join("/sys/fs/cgroup", controller) };
  return mounts.length > 0 ? mounts : [usual];
}
