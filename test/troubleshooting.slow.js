// Holds docs/troubleshooting.md to the warnings in the source.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const WARNS = /(onWarning|warn|warn\)|warnings\.push)$/;

const sources = ts.sys
  .readDirectory(inProject("src"), [".ts"])
  .map((path) =>
    ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest, true),
  );

function nodesOf(root) {
  const nodes = [];
  (function visit(node) {
    nodes.push(node);
    ts.forEachChild(node, visit);
  })(root);
  return nodes;
}

/** The literal text below a node, joined. */
function wordsOf(node) {
  const isText = (part) => ts.isStringLiteral(part) || ts.isTemplateLiteralToken(part);
  return nodesOf(node)
    .filter(isText)
    .map(({ text }) => text)
    .join("");
}

/** An entry begins with the words of its warnings, in backticks, and then a colon. */
const quotes = [
  ...readFileSync(inProject("docs/troubleshooting.md"), "utf8").matchAll(/^- (`.*?`):/gm),
].flatMap(([, head]) => [...head.matchAll(/`(.*?)`/g)].map(([, quote]) => quote));

test("every warning that is worded where it is given has an entry", () => {
  const warnings = sources
    .flatMap(nodesOf)
    .filter((node) => ts.isCallExpression(node) && WARNS.test(node.expression.getText()))
    .map((call) => call.arguments.map(wordsOf).join(""))
    .filter((words) => /\p{L}/u.test(words));
  expect(warnings.length).toBeGreaterThan(30);
  expect(warnings.filter((words) => !quotes.some((quote) => words.includes(quote)))).toEqual([]);
});

test("every entry quotes words that the source has", () => {
  const words = sources.map(wordsOf).join("\n");
  expect(quotes.filter((quote) => !words.includes(quote))).toEqual([]);
});
