// A split inversion starts a process for each stage, and Node takes longer to load the engine's
// 120 modules one by one than to run a small stage. So `resolvent task` gets them as one file.
import { dirname, relative, resolve } from "node:path";
import { build } from "esbuild";

const ENTRY = "src/cli/commands/task/run.ts";

/** These stay modules of their own. */
const APART = [
  // The command tells faults by their class.
  "support/errors.js",
  // It finds the package from its own place.
  "support/platform/package-files.node.js",
  // Seldom needed, and it imports every calculation.
  "runs/workdir/label.node.js",
].map((path) => resolve("src", path));

const leaveApart = ({ path, resolveDir }) => {
  const target = resolve(resolveDir, path);
  if (!APART.includes(target)) return undefined;
  return { path: relative(dirname(ENTRY), target).replaceAll("\\", "/"), external: true };
};

await build({
  entryPoints: [ENTRY],
  outdir: dirname(ENTRY).replace("src", "dist"),
  bundle: true,
  // Keeps the worker pool, and its package, for the tasks that need them.
  splitting: true,
  chunkNames: "[name]",
  format: "esm",
  platform: "node",
  packages: "external",
  plugins: [{ name: "apart", setup: (on) => on.onResolve({ filter: /^\./ }, leaveApart) }],
});
