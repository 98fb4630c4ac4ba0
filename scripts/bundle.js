// Node takes longer to load several hundred modules one by one than to run a small calculation. So
// each module that a process or a thread starts from is replaced by a bundle. The library is not.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { build } from "esbuild";

const MATHJS = "src/electronic/models/mathjs.ts";
const TASK = "src/cli/commands/task/run.ts";
const PROGRAMS = [
  "src/cli/program.ts",
  TASK,
  "src/linalg/runner/worker.node.ts",
  "src/runs/serve/worker.node.ts",
];

/** These stay modules of their own. */
const APART = [
  // The command tells faults by their class.
  "support/errors.js",
  // It finds the package from its own place.
  "support/platform/package-files.node.js",
  // Large, and seldom needed.
  "electronic/models/mathjs.js",
].map((path) => resolve("src", path));
/** A task seldom needs it, and it imports every calculation. */
const LABEL = resolve("src/runs/workdir/label.node.js");
/** Large packages. A static import of one would move to the top of the bundle, so it is required. */
const LATE = /^(mathjs|piscina|cli-progress|pako|papaparse|ml-matrix|@zip.js\/.*)$/;
const REQUIRE = `import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);`;

const leavingApart = (entry) => ({
  name: "apart",
  setup(on) {
    on.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const target = resolve(resolveDir, path);
      if (!APART.includes(target) && !(entry === TASK && target === LABEL)) return undefined;
      return { path: relative(dirname(entry), target).replaceAll("\\", "/"), external: true };
    });
    on.onResolve({ filter: LATE }, ({ path, kind }) =>
      kind === "import-statement" ? { path, namespace: "late" } : { path, external: true },
    );
    on.onLoad({ filter: LATE, namespace: "late" }, ({ path }) => ({
      contents: `module.exports = require("${path}");`,
    }));
  },
});

async function bundle(entry, settings) {
  const { metafile } = await build({
    entryPoints: [entry],
    outdir: dirname(entry).replace("src", "dist"),
    bundle: true,
    format: "esm",
    mainFields: ["module", "main"],
    minifyWhitespace: true,
    metafile: true,
    ...settings,
  });
  return Object.keys(metafile.inputs);
}

const inputs = await Promise.all([
  bundle(MATHJS),
  ...PROGRAMS.map((entry) =>
    bundle(entry, { platform: "node", banner: { js: REQUIRE }, plugins: [leavingApart(entry)] }),
  ),
]);

const folderOf = (path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [];
const notices = [...new Set(inputs.flat().flatMap(folderOf))].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(`${folder}/${file}`, "utf8"));
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
});
writeFileSync("dist/BUNDLED-LICENSES.txt", notices.join(`\n${"-".repeat(80)}\n\n`));
