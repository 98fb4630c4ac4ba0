// Brings a checkout up to date: dependencies, both back ends, then dist/. Each step runs only if
// its inputs are newer than its output. Whatever it prints goes to standard error.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, statSync } from "node:fs";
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

const kernels = "src/linalg/kernels";
step(
  "Installing dependencies",
  "node_modules/assemblyscript/package.json",
  [],
  "npm ci --include=dev --ignore-scripts --no-audit --no-fund",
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
  ["src", "tsconfig.json"],
  "node node_modules/typescript/bin/tsc --noCheck --incremental --tsBuildInfoFile dist/.tsbuildinfo",
);
if (existsSync("dist/cli/main.js")) chmodSync("dist/cli/main.js", 0o755);
