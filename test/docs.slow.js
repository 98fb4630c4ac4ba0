import { execFile } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import ts from "typescript";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { READERS_FILES } from "./support/readers-files.js";
import { inFolder } from "./support/skf.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (path) => readFileSync(join(root, path), "utf8");
const manifest = JSON.parse(read("package.json"));

const pages = [
  "README.md",
  ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
].filter((page) => page.endsWith(".md"));

/** The place and the code of each block of a page in one of these languages. */
function blocksOf(page, languages) {
  const fenced = new RegExp(`^ *\`\`\`(?:${languages})\\n(.*?)^ *\`\`\`$`, "gms");
  return [...read(page).matchAll(fenced)].map(({ 1: code, index, input }) => [
    `${page}:${input.slice(0, index).split("\n").length}`,
    code,
  ]);
}

function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** Commands that install or that run this project's own checks, which CI runs by themselves. */
const SETTING_UP = /^(npm|apt-get|pip) .*\n/gm;

/** The command as it is on the path. There is no cluster here, so Slurm's jobs are only written. */
const COMMAND = `#!/bin/sh
case " $* " in *" --slurm "*) set -- "$@" --dry-run ;; esac
exec "${process.execPath}" "${join(root, manifest.bin.resolvent)}" "$@"
`;

describe("the manual's code", () => {
  const blocks = pages.flatMap((page) => blocksOf(page, "ts|typescript|js|javascript"));
  const shellPages = pages.filter((page) => blocksOf(page, "sh|bash").length > 0);

  // A user's project: the package is installed, with its dependencies and nothing else.
  let project;
  beforeAll(() => {
    project = mkdtempSync(join(tmpdir(), "resolvent-docs-"));
    for (const name of [manifest.name, ...Object.keys(manifest.dependencies)]) {
      const link = join(project, "node_modules", name);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(
        name === manifest.name ? root : join(root, "node_modules", name),
        link,
        "junction",
      );
    }
    mkdirSync(join(project, "node_modules/.bin"));
    writeFileSync(join(project, "node_modules/.bin/resolvent"), COMMAND, { mode: 0o755 });
  });
  afterAll(() => rmSync(project, { recursive: true }));

  test("is found, in the README too", () => {
    expect(blocks.some(([place]) => place.startsWith("README.md"))).toBe(true);
    expect(shellPages).toContain("README.md");
  });

  test.each(blocks)("runs on its own, without a warning: %s", async (_, code) => {
    const cwd = mkdtempSync(join(project, "block-"));
    writeFiles(cwd, inFolder("mio-1-1"));
    const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
    writeFileSync(join(cwd, "block.mjs"), ts.transpileModule(code, { compilerOptions }).outputText);
    const options = { cwd, timeout: 60_000 };
    const { stderr } = await promisify(execFile)(process.execPath, ["block.mjs"], options);
    expect(stderr).toBe("");
  });

  test.each(shellPages)("runs in a shell, in order and without a warning: %s", async (page) => {
    const cwd = mkdtempSync(join(project, "page-"));
    writeFiles(cwd, READERS_FILES);
    symlinkSync(join(root, "examples"), join(cwd, "examples"));
    const PATH = [join(project, "node_modules/.bin"), process.env.PATH].join(delimiter);
    // npx must find the command in the project, and never fetch one.
    const env = { ...process.env, PATH, npm_config_offline: "true" };
    for (const [place, code] of blocksOf(page, "sh|bash")) {
      const script = code.replace(SETTING_UP, "");
      const options = { cwd, env, timeout: 60_000 };
      const { stderr } = await promisify(execFile)("sh", ["-ec", script], options);
      expect(stderr, place).not.toMatch(/warning/);
    }
  });
});

/** The anchors of a page's headings, as GitHub makes them. */
function anchorsOf(path) {
  return [...readFileSync(path, "utf8").matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

test.each(pages)("every file and heading that %s links to exists", (page) => {
  const prose = read(page).replace(/```.*?```|`[^`]*`/gs, "");
  const links = [...prose.matchAll(/(?:\]\(|src=")(?!\w+:)([^)"\s]+)/g)].map(([, link]) => link);
  const isBroken = (link) => {
    const [file, anchor] = link.split("#");
    const path = file ? resolve(root, dirname(page), file) : join(root, page);
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  };
  expect(links.filter(isBroken)).toEqual([]);
});

describe("doc comments", () => {
  const entryPoints = Object.values(manifest.exports).flatMap(
    ({ types }) => types?.replace(/^\.\/dist(.*)\.d\.ts$/, "src$1.ts") ?? [],
  );

  let program;
  beforeAll(() => {
    // Names and comments need only our own files, so no other package's types are loaded.
    const options = { noLib: true, noResolve: true, types: [], module: ts.ModuleKind.NodeNext };
    const sources = ts.sys.readDirectory(join(root, "src"), [".ts"]);
    program = ts.createProgram(sources, options);
  });

  /** Each export's name and comment, with those inside an exported namespace. */
  function commentsOf(module, prefix = "") {
    const checker = program.getTypeChecker();
    return checker.getExportsOfModule(module).flatMap((exported) => {
      const isAlias = exported.flags & ts.SymbolFlags.Alias;
      const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
      const name = prefix + exported.name;
      if (symbol.flags & ts.SymbolFlags.ValueModule) return commentsOf(symbol, `${name}.`);
      return { name, comment: ts.displayPartsToString(symbol.getDocumentationComment(checker)) };
    });
  }

  test.each(entryPoints)("every export of %s has one", (path) => {
    const source = program.getSourceFile(join(root, path));
    const exports = commentsOf(program.getTypeChecker().getSymbolAtLocation(source));
    expect(exports.length).toBeGreaterThan(0);
    expect(exports.filter(({ comment }) => !comment).map(({ name }) => name)).toEqual([]);
  });
});
