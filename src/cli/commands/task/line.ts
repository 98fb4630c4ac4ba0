import { parseArgs } from "node:util";
import { commonFlags, toggle, type Flag, type ValuesOf } from "../../flags.js";

export const stageFlags = {
  "ready-only": toggle("Fail if a stage's pieces are not there, in place of computing them"),
};

const FLAGS = { ...commonFlags, ...stageFlags };

export type TaskFlags = ValuesOf<typeof FLAGS> & {
  readonly dir: string;
  readonly tasks: readonly string[];
};

/**
 * The words after `task`, if they are as a launcher writes them. Loading yargs takes as long as a
 * small stage, so it gets only the other lines: those that ask for help, or have a fault to explain.
 */
export function readPlainLine(args: string[]): TaskFlags | undefined {
  const table: Record<string, Flag<unknown>> = FLAGS;
  const options = Object.entries(table).map(([name, { option }]) => [
    name,
    { type: option.type, multiple: true },
  ]);
  try {
    const parsed = parseArgs({
      args,
      options: Object.fromEntries(options),
      allowPositionals: true,
    });
    const [dir, ...tasks] = parsed.positionals;
    const given = Object.entries(parsed.values) as [string, unknown[]][];
    const isPlain =
      !args.some((word) => /^--?$/.test(word)) &&
      tasks.length > 0 &&
      tasks.every((list) => /^\d/.test(list)) &&
      given.every(([, values]) => values.length === 1);
    if (!isPlain) return undefined;
    const flags = given.map(([name, [value]]) => [name, table[name].read(value, name)]);
    return { ...Object.fromEntries(flags), dir, tasks };
  } catch {
    return undefined;
  }
}
