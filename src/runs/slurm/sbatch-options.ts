import { InputError } from "../../support/errors.js";

/** Options that would change how the jobs find their files and each other. */
const RESERVED = {
  array: "a",
  chdir: "D",
  clusters: "M",
  dependency: "d",
  error: "e",
  output: "o",
  wait: "W",
  parsable: "",
  "test-only": "",
  wrap: "",
  // With these, sbatch does not tell the job's id.
  quiet: "Q",
  help: "h",
  usage: "u",
  version: "V",
};

/** The user's options, one word each: "-p long" becomes "-plong", and "--time 10" "--time=10". */
export function checkSbatchOptions(options: readonly string[]): string[] {
  if (!Array.isArray(options)) {
    throw new InputError(`sbatch options come as a list, got ${JSON.stringify(options)}`);
  }
  return options.map((given) => {
    const parts = /^(?:--([a-z][\w-]*)(?:(?:=|\s+)(.*))?|-([a-z])\s*(.*))$/is.exec(given);
    if (!parts || given.includes("\0")) {
      throw new InputError(`expected one sbatch option, such as --time=2:00:00, got "${given}"`);
    }
    const [, long, value, short, shortValue] = parts;
    // sbatch also takes any prefix of a long name, and a letter behind others that take no value: -vQ.
    const letters = short ? /^[HOsv]*.?/.exec(short + shortValue)?.[0] : "";
    const reserved = Object.entries(RESERVED).find(([name, letter]) =>
      long ? name.startsWith(long) : letter && letters?.includes(letter),
    );
    if (reserved) {
      throw new InputError(
        `the sbatch option --${reserved[0]} cannot be passed on: the run relies on its own`,
      );
    }
    if (short) return `-${short}${shortValue}`;
    return value === undefined ? `--${long}` : `--${long}=${value}`;
  });
}

/** sbatch refuses two kinds of memory request together, so the user's replaces ours. */
export function requestsMemory(options: readonly string[]): boolean {
  return options.some((option) => /^--mem(=|-per-)/.test(option));
}

/** The CPUs of a task, if the user sets them. */
export function requestedCpus(options: readonly string[]): number | undefined {
  const counts = options.map((option) => /^(?:-c|--cpus-per-task=)([1-9]\d*)$/.exec(option)?.[1]);
  const last = counts.findLast(Boolean);
  return last === undefined ? undefined : Number(last);
}
