/** A Markdown table under a heading. `columns` maps each title to the function that fills its cell. */
export function table(heading, rows, columns) {
  const lines = [
    Object.keys(columns),
    ...rows.map((row) => Object.values(columns).map((cell) => String(cell(row) ?? "–"))),
  ];
  const widths = lines[0].map((_, k) => Math.max(3, ...lines.map((cells) => cells[k].length)));
  const rule = widths.map((width) => ":".padStart(width, "-"));
  const line = (cells) => `| ${cells.map((cell, k) => cell.padStart(widths[k])).join(" | ")} |`;
  return [`### ${heading}`, "", ...lines.toSpliced(1, 0, rule).map(line), ""].join("\n");
}

export const scientific = (value) => value?.toExponential(2);

/** Three digits, as a plain decimal where that is short. */
export const rounded = (value) => (value >= 1e5 ? scientific(value) : Number(value.toPrecision(3)));
