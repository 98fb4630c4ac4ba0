// The manual's pages of options and of results.
import { flagged, hyphenated } from "../../dist/cli/option-flags.js";
import { RUN_FIELDS } from "../../dist/electronic/run/result.js";
import { isPrinted } from "../../dist/linalg/result-table.js";

const NOTICE = "<!-- Made by `npm run generate` from the tables in src/. -->";
const code = (text) => (text ? `\`${text}\`` : "");

function table(heading, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [heading, heading.map(() => "-"), ...rows].map(line).join("\n");
}

/** An option with no flag of its own may have one that names a file, or one item of its list. */
function flagOf(name, { options, outputs = {}, flags = {} }) {
  const own = flagged(options).find((each) => each.name === name);
  if (own) return code(`--${own.flag}`) + (own.option.repeats ? ", repeated" : "");
  const further = [outputs, ...Object.values(flags)].flatMap(Object.keys);
  const flag = further.find((each) => [each, `${each}s`].includes(hyphenated(name)));
  return code(flag && `--${flag}`);
}

function optionRow([name, option], calculation) {
  const [, meaning, stated = ""] = /^(.*?)(?: \[(.*)\])?$/.exec(option.help);
  const { required, default: value = required ? "must be given" : stated } = option;
  const shown = value > 0 && value < 1e-3 ? value.toExponential() : `${value}`;
  return [code(name), flagOf(name, calculation), meaning, shown];
}

const OPTION_HEADING = ["Option", "Flag", "Meaning", "Default"];

const COMMON_OPTIONS = [
  [
    "`threads`",
    "`--threads`",
    "The most threads to use. The result does not depend on it",
    "as cores and memory allow",
  ],
  ["`backend`", "`--backend`", "`auto`, `native` or `wasm`", "`auto`"],
  [
    "`memory`",
    "`--memory`",
    "A [cap](memory.md) on the whole process, such as `8GB`",
    "what the machine allows",
  ],
  ["`scratch`", "`--scratch`", "A folder for what does not fit in memory", "none"],
  ["`onProgress`", "", "Receives `{ stage, done, total }`; a total may grow", ""],
  ["`onWarning`", "", "Told of each [warning](troubleshooting.md)", "`console.warn`"],
  ["`signal`", "", "An `AbortSignal`; the call rejects with its reason", ""],
];

export function optionsPage(calculations) {
  return [
    "# Options",
    NOTICE,
    "A calculation has the same options in the [library](library.md), on the [command line](command-line.md) and, in snake case, in [Python](python.md). " +
      'An energy is a number in H\'s unit, or text with its own, such as `"25 meV"`; see [units](conventions.md#units). ' +
      "Where an option returns an array, its flag names the file to write.",
    ...calculations.flatMap((each) => [
      `## ${each.name}`,
      `${each.summary}.`,
      table(
        OPTION_HEADING,
        Object.entries(each.options).map((entry) => optionRow(entry, each)),
      ),
    ]),
    "## Every calculation",
    table(OPTION_HEADING, COMMON_OPTIONS),
  ].join("\n\n");
}

function fieldRows(fields, place) {
  return Object.entries(fields).map(([name, field]) => {
    const parts = Object.keys((field.kind.list ?? field.kind).fields ?? {}).map(code);
    const notes = [field.asked && "on request", field.orNull && "or null", place(field)];
    const meaning = field.help + (parts.length > 0 ? `. Has ${parts.join(", ")}` : "");
    return [code(name), meaning, notes.filter(Boolean).join("; ")];
  });
}

export function resultsPage(calculations) {
  const heading = ["Field", "Meaning", "Note"];
  const sections = calculations.flatMap(({ name, result, alsoPrinted }) => {
    const own = Object.entries(result).filter(([key, field]) => field !== RUN_FIELDS[key]);
    const rows = [
      ...fieldRows(Object.fromEntries(own), (field) => !isPrinted(field) && "not in JSON"),
      ...fieldRows(alsoPrinted?.table ?? {}, () => "only in JSON"),
    ];
    return [`## ${name}`, table(heading, rows)];
  });
  return [
    "# Results",
    NOTICE,
    "What the library returns, and what `--json` prints by [its schema](result.schema.json). Python has the same fields in snake case. Energies are totals in H's unit.",
    ...sections,
    "## Every calculation but diag",
    table(
      heading,
      fieldRows(RUN_FIELDS, () => ""),
    ),
  ].join("\n\n");
}
