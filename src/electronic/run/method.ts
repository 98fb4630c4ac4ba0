import { InputError } from "../../support/errors.js";
import type { Context } from "./context.js";
import { shown } from "./values.js";

/** One way to a calculation's result. */
export interface Method<Problem, Solution> {
  /** The calculation's options that no other method takes. */
  readonly settings: readonly string[];
  /** Why it cannot solve this problem, if it cannot. That needs no analysis. */
  refuses?(problem: Problem): string | undefined;
  solve(context: Context, problem: Problem): Promise<Solution>;
}

/** One that "auto" can weigh. Its cost comes from fixed rates and one thread, so no result depends on the machine's speed. */
export interface Costed<Problem> {
  cost(context: Context, problem: Problem): { seconds: number; bytes: number };
}

/** The method of this name. Refuses another's setting, and a problem that it cannot solve. */
export function methodFor<Problem, Solution>(
  methods: Readonly<Record<string, Method<Problem, Solution>>>,
  name: string,
  problem: Problem,
  isSet: (setting: string) => boolean,
): Method<Problem, Solution> {
  if (!Object.hasOwn(methods, name)) {
    throw new InputError(
      `the method must be one of ${Object.keys(methods).join(", ")}; got ${shown(name)}`,
    );
  }
  for (const [owner, { settings }] of Object.entries(methods)) {
    const stray = settings.find((each) => isSet(each) && !methods[name].settings.includes(each));
    if (stray)
      throw new InputError(`${stray} is a setting of the method "${owner}", not of "${name}"`);
  }
  const reason = methods[name].refuses?.(problem);
  if (reason) throw new InputError(`the method "${name}" ${reason}`);
  return methods[name];
}
