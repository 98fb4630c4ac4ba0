import type { MathNode } from "mathjs";
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/quote.js";
import { parseEnergy, isEnergyUnit, type EnergyUnit } from "../../support/units/energy.js";

const CONSTANTS = ["pi", "tau", "e", "true", "false"];
/** All that an expression may call. None evaluates text, defines anything, or is random. */
const FUNCTIONS = (
  "abs sign sqrt cbrt hypot pow exp expm1 log log2 log10 log1p erf gamma min max mod floor ceil " +
  "round sin cos tan sec csc cot asin acos atan atan2 sinh cosh tanh sech csch coth asinh acosh atanh"
).split(" ");
const NODE_TYPES = /^(Constant|Symbol|Operator|Parenthesis|Function|Conditional|Relational)Node$/;
const MAX_LENGTH = 10_000;
const MAX_DEPTH = 200;

/** What an expression stands for. */
export interface Formula {
  /** Heads a refusal, as in "the shape". */
  readonly noun: string;
  readonly variables: readonly string[];
  /** Variables that change sign together. A function that then stays the same is marked as `EVEN`. */
  readonly odd?: readonly string[];
  readonly unit?: EnergyUnit;
  /** Another cause of an unknown name, said before it. */
  readonly otherCause?: string;
}

/** Plain arithmetic on known names, with the values of the energy units among them. */
export async function parseExpression(
  text: string,
  formula: Formula,
): Promise<{ tree: MathNode; units: Map<string, number> }> {
  const { math } = await import("./mathjs.js");
  const [tree, names] = attempt(text, formula, () => {
    if (text.length > MAX_LENGTH) {
      throw new InputError(`longer than the limit of ${MAX_LENGTH} characters`);
    }
    if (depthOf(text) > MAX_DEPTH) {
      throw new InputError(`brackets are nested more than ${MAX_DEPTH} deep`);
    }
    const parsed = math.parse(respelled(text, formula));
    return [parsed, checkedUnits(parsed, formula)] as const;
  });
  const units = new Map<string, number>();
  for (const name of names) units.set(name, await parseEnergy(`1 ${name}`, formula.unit));
  return { tree, units };
}

/** Any failure of `action` becomes a refusal of the expression. */
export function attempt<T>(text: string, { noun }: Formula, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new InputError(`${noun} ${quote(text)}: ${causeOf(error)}`);
  }
}

/** A long chain of operators nests as brackets do. */
function causeOf(error: unknown): string {
  const { message } = error as Error;
  return /call stack|too much recursion/.test(message)
    ? "its operations are nested too deeply; give the values in a file"
    : message;
}

function depthOf(expression: string): number {
  let [depth, deepest] = [0, 0];
  for (const character of expression) {
    if ("([{".includes(character)) deepest = Math.max(deepest, ++depth);
    if (")]}".includes(character)) depth--;
  }
  return deepest;
}

/** Python's and Fortran's spellings as mathjs has them. A unit keeps its case: MeV is not meV. */
function respelled(expression: string, { variables }: Formula): string {
  const known = [...variables, ...CONSTANTS, ...FUNCTIONS];
  return expression
    .replaceAll("**", "^")
    .replaceAll("−", "-")
    .replaceAll("&&", " and ")
    .replaceAll("||", " or ")
    .replace(/(?<=[\d.])d(?=[+-]?\d)/gi, "e")
    .replace(/[a-z]\w*/gi, (name) => known.find((word) => word === name.toLowerCase()) ?? name);
}

/** Refuses all but arithmetic on known names, and returns the energy units among them. */
function checkedUnits(tree: MathNode, { variables, otherCause = "" }: Formula): string[] {
  const units: string[] = [];
  tree.traverse((node, role) => {
    const { name, value } = node as { name?: string; value?: unknown };
    if (
      !NODE_TYPES.test(node.type) ||
      (node.type === "ConstantNode" && !/^(number|boolean)$/.test(typeof value))
    ) {
      throw new InputError(
        `expected only numbers, operators and functions, got ${quote(String(node))}`,
      );
    }
    if (node.type !== "SymbolNode" || name === undefined) return;
    if (role === "fn") {
      if (!FUNCTIONS.includes(name)) {
        throw new InputError(`${quote(name)} is not among the functions: ${FUNCTIONS.join(", ")}`);
      }
    } else if (isEnergyUnit(name)) {
      units.push(name);
    } else if (![...variables, ...CONSTANTS].includes(name)) {
      throw new InputError(
        `${otherCause}${quote(name)} is none of ${variables.join(", ")}, pi, e, or a unit such as meV`,
      );
    }
  });
  return units;
}
