import { plotLdos, plotLdosMap } from "../../io/pictures/ldos.js";
import { plotStates } from "../../io/pictures/states.js";
import * as portable from "../../io/portable.js";
import { InputError } from "../../support/errors.js";

const OFFERED: Record<string, unknown> = { ...portable, plotLdos, plotLdosMap, plotStates };

/** Any picture of "resolvent/io" or of a command, as SVG. */
export function draw(name: string, args: readonly unknown[]): unknown {
  const names = Object.keys(OFFERED).filter((key) => key.startsWith("plot"));
  if (names.includes(name)) return (OFFERED[name] as (...args: unknown[]) => unknown)(...args);
  throw new InputError(`the picture must be one of ${names.join(", ")}, got "${name}"`);
}
