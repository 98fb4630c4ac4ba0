// Brings a checkout up to date: dependencies, both back ends, then dist/. Each step runs only if
// its inputs are newer than its output. Whatever it prints goes to standard error.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, lstatSync, mkdirSync, readdirSync } from "node:fs";
import { realpathSync, statSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function modified(path) {
  if (!existsSync(path)) return 0;
  const status = statSync(path);
  if (!status.isDirectory()) return status.mtimeMs;
  return Math.max(0, ...readdirSync(path).map((name) => modified(join(path, name))));
}

function step(title, output, inputs, command) {
  if (modified(output) > Math.max(0, ...inputs.map(modified))) return;
  console.error(`${title}…`);
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * To prepare a git URL, npm runs `npm install` in a temporary clone. Under -g that inherits the
 * flag, and puts a link to the clone where the package is about to be unpacked. The clone is then
 * deleted, so the folder has to come back. It also wipes what npm has unpacked there meanwhile;
 * `bundleDependencies` in package.json makes npm finish this package before its dependencies.
 */
function restoreGlobalFolder() {
  const { _PACOTE_NO_PREPARE_: preparingGitUrl, npm_config_global_prefix: prefix } = process.env;
  if (!preparingGitUrl || !prefix) return;
  const folder = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/resolvent");
  if (!existsSync(folder) || !lstatSync(folder).isSymbolicLink()) return;
  if (realpathSync(folder) !== realpathSync(".")) return;
  unlinkSync(folder);
  mkdirSync(folder);
}

restoreGlobalFolder();
const kernels = "src/linalg/kernels";
step(
  "Installing dependencies",
  "node_modules/assemblyscript/package.json",
  [],
  "npm ci --global=false --location=project --prefix=. --include=dev --ignore-scripts --no-audit --no-fund",
);
step(
  "Compiling the WebAssembly kernels",
  `${kernels}/wasm/binary.generated.ts`,
  [`${kernels}/wasm/assembly`, "scripts/build-wasm.js"],
  "node scripts/build-wasm.js",
);
step(
  "Compiling the native kernels",
  `prebuilds/${process.platform}-${process.arch}/resolvent.node`,
  [`${kernels}/native`, "scripts/build-native.js"],
  "node scripts/build-native.js",
);
step(
  "Compiling TypeScript",
  "dist",
  ["src", "tsconfig.json", "scripts/bundle.js", "package-lock.json"],
  "node node_modules/typescript/bin/tsc --noCheck --incremental --tsBuildInfoFile dist/.tsbuildinfo" +
    " && node scripts/document-tables.js && node scripts/bundle.js",
);
if (existsSync("dist/cli/main.js")) chmodSync("dist/cli/main.js", 0o755);
