// Compiles the AssemblyScript kernels into a TypeScript module that holds the binary as text, so
// that it reaches Node, Deno and any bundler without a file to locate.
import asc from "assemblyscript/asc";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL("../src/linalg/kernels/wasm/", import.meta.url));
const options = ["-O3", "--noAssert", "--enable", "simd", "--runtime", "stub", "--use", "abort="];

const { error, stderr } = await asc.main(
  ["assembly/kernels.ts", "--baseDir", folder, "--outFile", "kernels.wasm", ...options],
  {
    writeFile(_name, bytes) {
      const text = `export const binary: string = "${Buffer.from(bytes).toString("base64")}";\n`;
      writeFileSync(`${folder}binary.generated.ts`, text);
    },
  },
);
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}
