// Python's result types, functions and Solver methods. Two things may be written by hand, in any
// module: a `class <Name>Result` with methods, and a `def run_<name>` that converts the arguments.
const NOTICE = "Made by `npm run generate` from the tables in src/.";
const WIDTH = 100;

const snake = (name) =>
  ({ kT: "kt", from: "from_" })[name] ?? name.replace(/[A-Z]/g, (c) => `_${c.toLowerCase()}`);
const capital = (name) => name[0].toUpperCase() + name.slice(1);
const spelt = (help) => help.replace(/`(\w+)`/g, (_, name) => `\`${snake(name)}\``);

function wrapped(text, first, next = first) {
  const lines = [first];
  for (const word of text.split(" ")) {
    if ((lines.at(-1) + word).length > WIDTH) lines.push(next);
    lines[lines.length - 1] += `${word} `;
  }
  return lines.map((line) => line.trimEnd());
}

/** On one line if it fits, and else with an item on each, as ruff has it. */
function call(indent, head, items, tail) {
  const line = `${indent}${head}(${items.join(", ")})${tail}`;
  if (line.length <= WIDTH) return [line];
  return [
    `${indent}${head}(`,
    ...items.map((item) => `${indent}    ${item},`),
    `${indent})${tail}`,
  ];
}

const PLAIN = {
  number: "float",
  whole: "int",
  count: "int",
  index: "int",
  text: "str",
  switch: "bool",
};
const ofChoices = (choices) => (typeof choices[0] === "number" ? "int" : "str");
const isNumbers = (kind) => kind === "number" || Boolean(kind.list && isNumbers(kind.list));

function fieldType(kind) {
  if (Array.isArray(kind)) return ofChoices(kind);
  if (kind.list) return isNumbers(kind) ? "Reals" : `list[${fieldType(kind.list)}]`;
  if (kind.byName) return `dict[str, ${fieldType(kind.byName)}]`;
  if (kind.fields) return "Record";
  const others = {
    pair: "list[float]",
    wholes: "int | list[int]",
    vectors: "NDArray[Any]",
    matrix: "SelectedMatrix",
    data: "Any",
  };
  return PLAIN[kind] ?? others[kind] ?? "Reals";
}

function optionType({ kind, holds, repeats }) {
  if (holds || kind === "size") return "Any";
  if (repeats) return "ArrayLike | None";
  if (Array.isArray(kind)) return `${ofChoices(kind)} | None`;
  return `${PLAIN[kind] ?? "float | str"} | None`;
}

export function pythonFields(calculations) {
  const classes = calculations.map(({ name, result }) => [
    `class ${capital(name)}Fields(Result):`,
    ...Object.entries(result).flatMap(([key, { kind, help, asked, orNull }]) => [
      ...wrapped(`${spelt(help)}.`, "    #: "),
      `    ${snake(key)}: ${fieldType(kind)}${asked || orNull ? " | None" : ""}`,
    ]),
  ]);
  const head = `"""The fields of each result. ${NOTICE}"""

from __future__ import annotations

from typing import Any

from numpy.typing import NDArray

from ._result import Reals, Result
from ._selected import SelectedMatrix
from ._values import Record`;
  return `${[head, ...classes.map((lines) => lines.join("\n"))].join("\n\n\n")}\n`;
}

/** A required option stands by itself, before the keywords, if it is the only one. */
function positional({ options }) {
  const names = Object.keys(options);
  return names.length === 1 && options[names[0]].required ? names : [];
}

function pythonFunction(calculation, hook) {
  const { name, functionName, summary, options, takesUnitCell } = calculation;
  const type = `${capital(name)}Result`;
  const keywords = Object.entries(options).map(
    ([key, option]) => `${snake(key)}: ${optionType(option)} = None`,
  );
  const own = positional(calculation).map((key) => `${key}: float | str`);
  const parameters = [
    "system: System",
    ...(own.length > 0 ? own : ["*", ...keywords]),
    "**options: Any",
  ];
  const cell = takesUnitCell ? ", of_cell=True" : "";
  return [
    ...call("", `def ${snake(functionName)}`, parameters, ` -> ${type}:`),
    `    """${summary}.`,
    "",
    ...(hook?.doc ? [`    ${hook.doc.trim()}`, ""] : []),
    ...Object.entries(options).flatMap(([key, option]) => {
      const unlessTold = option.default === undefined ? "" : ` [${option.default}]`;
      return wrapped(`${snake(key)}: ${option.help}${unlessTold}`, "    ", "        ");
    }),
    '    """',
    hook
      ? `    return run_${name}(system, arguments(locals()))`
      : `    return run_as(${type}, "${name}", system, arguments(locals())${cell})`,
  ].join("\n");
}

function solverMethod(calculation) {
  const [name, own] = [snake(calculation.functionName), positional(calculation)];
  const before = own.length > 0 ? [...own.map((key) => `${key}: float | str`), "*"] : [];
  const parameters = ["self", ...before, "system: System | None = None", "**options: Any"];
  return [
    ...call("    ", `def ${name}`, parameters, ` -> ${capital(calculation.name)}Result:`),
    `        return ${name}(${["self._on(system)", ...own, "**options"].join(", ")})`,
  ].join("\n");
}

export function pythonFunctions(calculations, modules) {
  const imports = { _run: ["InSolver", "arguments", "run_as"], _system: ["System"] };
  /** Imports a name from the module that defines it, if one does, and gives its docstring. */
  const take = (name) => {
    const pattern = new RegExp(`^(?:class|def) ${name}\\(.*\\n(?: +"""([^]*?)""")?`, "m");
    const module = modules.find(({ text }) => pattern.test(text));
    if (!module) return undefined;
    (imports[module.name] ??= []).push(name);
    return { doc: pattern.exec(module.text)[1] };
  };
  const blocks = calculations.flatMap((calculation) => {
    const type = capital(calculation.name);
    const definition = pythonFunction(calculation, take(`run_${calculation.name}`));
    if (take(`${type}Result`)) return [definition];
    (imports._fields ??= []).push(`${type}Fields`);
    const doc = `What \`${snake(calculation.functionName)}\` returns.`;
    return [`class ${type}Result(${type}Fields):\n    """${doc}"""`, definition];
  });
  const exported = calculations.flatMap(({ name, functionName }) => [
    `${capital(name)}Result`,
    snake(functionName),
  ]);
  const head = `"""The calculations. ${NOTICE}"""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

${Object.keys(imports)
  .sort()
  .map((module) => `from .${module} import ${imports[module].sort().join(", ")}`)
  .join("\n")}

__all__ = [
${exported
  .sort()
  .map((name) => `    "${name}",`)
  .join("\n")}
]`;
  const base = `class Calculations:
    """A solver's methods."""

    def _on(self, system: System | None) -> InSolver:
        raise NotImplementedError`;
  return `${[head, ...blocks, [base, ...calculations.map(solverMethod)].join("\n\n")].join("\n\n\n")}\n`;
}
