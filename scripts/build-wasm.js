// Compiles the AssemblyScript kernels into a TypeScript module that holds the binaries as text, so
// that they reach Node, Deno and any bundler without a file to locate.
import asc from "assemblyscript/asc";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL("../src/linalg/kernels/wasm/", import.meta.url));
const options = ["-O3", "--noAssert", "--enable", "simd", "--runtime", "stub", "--use", "abort="];

const shared = [
  "--enable",
  "threads",
  "--importMemory",
  "--sharedMemory",
  "--maximumMemory",
  "65536",
];

async function compile(name, flags) {
  let binary;
  const { error, stderr } = await asc.main(
    [`assembly/${name}.ts`, "--baseDir", folder, "--outFile", "out.wasm", ...options, ...flags],
    { writeFile: (_name, bytes) => void (binary = Buffer.from(bytes).toString("base64")) },
  );
  if (error) {
    console.error(stderr.toString());
    process.exit(1);
  }
  return `export const ${name}: string = "${binary}";\n`;
}

const modules = [await compile("kernels", []), await compile("patches", shared)];
writeFileSync(`${folder}binary.generated.ts`, modules.join(""));
