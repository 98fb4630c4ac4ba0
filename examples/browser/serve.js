// Bundles the page in memory and serves it to this machine alone: `npm run browser [-- PORT]`.
import { fileURLToPath } from "node:url";
import { context } from "esbuild";

const folder = fileURLToPath(new URL(".", import.meta.url));
const host = "127.0.0.1";
const [given] = process.argv.slice(2);

const bundler = await context({
  absWorkingDir: folder,
  entryPoints: ["page.js", "worker.js"],
  outdir: "bundle",
  write: false,
  bundle: true,
  format: "esm",
  // What the library imports only on demand, such as mathjs, stays out of the first download.
  splitting: true,
  minify: true,
  sourcemap: true,
});
try {
  if (given && !(/^\d+$/.test(given) && given < 2 ** 16)) {
    throw new Error(`expected a port from 0 to 65535, got "${given}"`);
  }
  await bundler.rebuild();
  // Without a port, esbuild takes the first free one from 8000.
  const { port } = await bundler.serve({ host, port: given && Number(given), servedir: folder });
  console.log(`Open http://${host}:${port}/ and press Ctrl-C when you are done.`);
} catch (error) {
  console.error(`Cannot serve the page: ${error.message}`);
  process.exitCode = 1;
  await bundler.dispose();
}
