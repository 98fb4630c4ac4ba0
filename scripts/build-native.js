// Compiles the native addon with the C compiler in $CC, or `cc`. Without one the package still
// works, on WebAssembly, so this never fails. As the install step (--if-missing), it leaves an
// addon that loads as it is.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const require = createRequire(import.meta.url);
const root = fileURLToPath(new URL("..", import.meta.url));
const sources = join(root, "src/linalg/kernels/native");
const folder = join(root, "prebuilds", `${process.platform}-${process.arch}`);
const addon = join(folder, "resolvent.node");

const instructionSets = {
  x64: { baseline: [], avx2: ["-mavx2", "-mfma"], avx512: ["-mavx512f", "-mfma"] },
  arm64: { baseline: [] },
}[process.arch];

function compile(...args) {
  const [compiler, ...given] = (process.env.CC || "cc").split(" ");
  const flags = ["-std=gnu11", "-O2", "-fPIC", "-ffp-contract=fast", "-fvisibility=hidden"];
  const { status, stderr, error } = spawnSync(compiler, [...given, ...flags, ...args]);
  if (status !== 0) throw error ?? new Error(String(stderr).trim());
}

function build(scratch) {
  if (!instructionSets) throw new Error(`there are no kernels for ${process.arch}`);
  const objects = Object.entries(instructionSets).map(([name, flags]) => {
    const object = join(scratch, `${name}.o`);
    compile(...flags, `-DKERNELS=kernels_${name}`, "-c", join(sources, "kernels.c"), "-o", object);
    return object;
  });
  const headers = `-I${require("node-api-headers").include_dir}`;
  const link = process.platform === "darwin" ? ["-undefined", "dynamic_lookup"] : [];
  const built = join(scratch, "resolvent.node");
  compile("-shared", ...link, headers, join(sources, "addon.c"), ...objects, "-o", built);
  renameSync(built, addon);
}

function loads() {
  try {
    return Boolean(require(addon));
  } catch {
    return false;
  }
}

if (!(process.argv.includes("--if-missing") && loads())) {
  let scratch;
  try {
    mkdirSync(folder, { recursive: true });
    build((scratch = mkdtempSync(join(folder, "objects-"))));
  } catch (error) {
    console.warn(`resolvent: no native addon, so WebAssembly will run instead: ${error.message}`);
  } finally {
    if (scratch) rmSync(scratch, { recursive: true });
  }
}
