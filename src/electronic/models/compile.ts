import type * as mathjs from "mathjs";
import { InputError } from "../../support/errors.js";
import { attempt, parseExpression, type Formula } from "./expression.js";
import type { Shape } from "./spec.js";

type Compiled = (...variables: number[]) => number;

const INFIX: Record<string, string> = { add: "+", subtract: "-", multiply: "*", divide: "/" };
/** Functions of one argument in which JavaScript and mathjs agree. */
const BUILT_IN = /^(abs|sqrt|exp|log|sin|cos|tan|tanh)$/;

export const EVEN = new WeakSet<Compiled>();

/**
 * An expression as a JavaScript function of its variables, in their order. The source is written
 * from the checked tree, so it holds only numbers and known names. Truth is 1, and falsehood 0.
 */
export async function compileExpression(text: string, formula: Formula): Promise<Compiled> {
  const { tree, units } = await parseExpression(text, formula);
  const library = (await import("./mathjs.js")).math as unknown as Record<string, unknown>;
  const { variables } = formula;
  const called: unknown[] = [];

  const call = (name: string, args: string[]): string => {
    if (Object.hasOwn(INFIX, name) && args.length === 2) return `(${args.join(INFIX[name])})`;
    if (name === "unaryMinus") return `(-${args[0]})`;
    if (name === "pow" && args.length === 2) {
      return args[1] === "(2)" ? `square(${args[0]})` : `Math.pow(${args})`;
    }
    if (BUILT_IN.test(name) && args.length === 1) return `Math.${name}(${args})`;
    if (typeof library[name] !== "function") throw new InputError(`${name} is not supported here`);
    return `(+called[${called.push(library[name]) - 1}](${args}))`;
  };
  const source = (node: mathjs.MathNode): string => {
    switch (node.type) {
      case "ConstantNode":
        return `(${Number((node as mathjs.ConstantNode).value)})`;
      case "SymbolNode": {
        const { name } = node as mathjs.SymbolNode;
        return variables.includes(name) ? name : `(${units.get(name) ?? Number(node.evaluate())})`;
      }
      case "ParenthesisNode":
        return source((node as mathjs.ParenthesisNode).content);
      case "ConditionalNode": {
        const { condition, trueExpr, falseExpr } = node as mathjs.ConditionalNode;
        return `(${source(condition)}?${source(trueExpr)}:${source(falseExpr)})`;
      }
      case "RelationalNode": {
        const { conditionals, params } = node as mathjs.RelationalNode;
        const links = conditionals.map((name, k) => call(name, params.slice(k, k + 2).map(source)));
        return `(${links.join("&&")})`;
      }
      default: {
        const { fn, args } = node as mathjs.OperatorNode | mathjs.FunctionNode;
        return call(typeof fn === "string" ? fn : fn.name, args.map(source));
      }
    }
  };
  return attempt(text, formula, () => {
    const body = `const square = (x) => x * x; return (${variables}) => ${source(tree)};`;
    const compiled = new Function("called", body)(called) as Compiled;
    const guarded: Compiled = (a, b, c, d) => attempt(text, formula, () => compiled(a, b, c, d));
    const made = called.length === 0 ? compiled : guarded;
    if (formula.odd && parityOf(tree, formula.odd) === 1) EVEN.add(made);
    return made;
  });
}

/** The factor that an expression takes when the `odd` variables change sign: 1, −1, or NaN if its form does not show one. */
function parityOf(node: mathjs.MathNode, odd: readonly string[]): number {
  if (node.type === "SymbolNode") return odd.includes((node as mathjs.SymbolNode).name) ? -1 : 1;
  const parts: number[] = [];
  node.forEach((child, role) => void (role !== "fn" && parts.push(parityOf(child, odd))));
  if (parts.every((part) => part === 1)) return 1;
  const { fn = "", args } = node as Partial<mathjs.OperatorNode | mathjs.FunctionNode>;
  const name = typeof fn === "string" ? fn : fn.name;
  if (node.type === "ParenthesisNode" || name === "unaryMinus") return parts[0];
  if (/^(multiply|divide)$/.test(name)) return parts.reduce((a, b) => a * b);
  if (/^(add|subtract)$/.test(name)) return parts[0] === parts[1] ? parts[0] : NaN;
  if (/^(abs|cos|cosh)$/.test(name)) return Math.abs(parts[0]);
  const power = name === "pow" && (args?.[1] as Partial<mathjs.ConstantNode>).value;
  return Number.isInteger(power) ? parts[0] ** Number(power) : NaN;
}

/** A shape as a function, whether it was given as one or as an expression. */
export async function shapeFrom(given: Shape | string | undefined): Promise<Shape | undefined> {
  if (typeof given !== "string") return given;
  return compileExpression(given, { noun: "the shape", variables: ["x", "y", "z"] });
}
