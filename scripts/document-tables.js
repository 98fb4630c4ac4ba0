// Repeats each entry's help as a comment in the declarations, where an editor shows it.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const ENTRY = /(?<!\*\/\n)^( +)readonly \w+: \{\n(?:\1 .*\n)*?\1 {4}readonly help: (".*");/gm;

for (const name of readdirSync("dist", { recursive: true })) {
  if (!name.endsWith(".d.ts")) continue;
  const text = readFileSync(`dist/${name}`, "utf8");
  const documented = text.replace(
    ENTRY,
    (entry, indent, help) => `${indent}/** ${JSON.parse(help)} */\n${entry}`,
  );
  if (documented !== text) writeFileSync(`dist/${name}`, documented);
}
