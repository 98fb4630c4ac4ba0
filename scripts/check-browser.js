// Drives the example page in headless Chromium, and runs every entry point of the library there.
// `node scripts/check-browser.js` needs the build; it leaves a screenshot in build/browser.png.
// CHROMIUM names the browser. Where there is none, CI installs Debian's.
import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { andersonModel, density } from "resolvent";
import { SIDE } from "../examples/browser/lattice.js";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const EV_PER_KELVIN = 8.617333262e-5;

function findChromium() {
  const path = process.env.CHROMIUM ?? "/usr/bin/chromium";
  const install = "apt-get update && apt-get install -y --no-install-recommends chromium";
  if (process.env.CI && !existsSync(path)) execSync(install, { stdio: "inherit" });
  assert(existsSync(path), `there is no ${path}: set CHROMIUM, or run ${install}`);
  return path;
}

let server, browser, page, origin;
const faults = [];

before(async () => {
  browser = await chromium.launch({ executablePath: findChromium() });
  server = spawn(process.execPath, [inProject("examples/browser/serve.js"), "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const lines = createInterface(server.stdout);
  const [line] = await Promise.race([once(lines, "line"), once(lines, "close")]);
  origin = /http:\/\/127\.0\.0\.1:\d+\//.exec(line)?.[0];
  assert(origin, "the server gave no address on loopback");

  const context = await browser.newContext({ viewport: { width: 1060, height: 840 } });
  context.setDefaultTimeout(90_000);
  await context.route(
    (url) => !url.href.startsWith(origin),
    (route) => (faults.push(`a request for ${route.request().url()}`), route.abort()),
  );
  page = await context.newPage();
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => faults.push(message.text()));
  // Only the worker keeps its WebAssembly, so nothing can be solved on the main thread.
  await page.addInitScript(() => delete window.WebAssembly);
  await page.goto(origin);
});

after(async () => {
  server?.kill();
  await browser?.close();
});

const settled = () => page.waitForSelector("body[aria-busy=false]");
const reading = async (id) => parseFloat(await page.textContent(`#${id}`));

function assertNear(found, expected, tolerance) {
  assert(Math.abs(found - expected) <= tolerance, `${found} is not ${expected} ± ${tolerance}`);
}

async function pointAt([x, y]) {
  const box = await page.locator("#map").boundingBox();
  const [across, down] = [(x + 0.5) / SIDE, 1 - (y + 0.5) / SIDE];
  await page.mouse.move(box.x + across * box.width, box.y + down * box.height);
}

async function drag(from, to) {
  await pointAt(from);
  await page.mouse.down();
  await pointAt(to);
  await page.mouse.up();
}

/** Red less blue in the corner of a site's square, where no marker covers it. */
function redness(place) {
  return page.locator("#map").evaluate(
    (canvas, [x, y, side]) => {
      const cell = canvas.width / side;
      const pixel = new OffscreenCanvas(1, 1).getContext("2d");
      pixel.drawImage(canvas, -x * cell, -(side - 1 - y) * cell);
      const { data } = pixel.getImageData(0, 0, 1, 1);
      return data[0] - data[2];
    },
    [...place, SIDE],
  );
}

/** The clean lattice has plane waves of energy 2 − cos kx − cos ky. */
async function assertClean(filling, kelvin) {
  await settled();
  const cosines = Array.from({ length: SIDE }, (_, i) => Math.cos((2 * Math.PI * i) / SIDE));
  const levels = cosines.flatMap((a) => cosines.map((b) => 2 - a - b));
  const total = (mu, weight) =>
    levels.reduce(
      (sum, e) => sum + (2 * weight(e)) / (1 + Math.exp((e - mu) / (kelvin * EV_PER_KELVIN))),
      0,
    );
  let [low, high] = [-1, 5];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (total(middle, () => 1) < filling * SIDE ** 2) low = middle;
    else high = middle;
  }
  assertNear(await reading("mu"), low, 2e-5);
  assertNear(
    await reading("energy"),
    total(low, (e) => e),
    0.02,
  );
}

test("the page opens on a map that a worker solved with WebAssembly", async () => {
  await settled();
  await pointAt([32, 32]);
  await page.screenshot({ path: inProject("build/browser.png") });
  assert.match(await page.textContent("#status"), /inversions on wasm/);
  assert.equal(page.workers().length, 1);
});

test("after a burst of slider moves, the last settings give the plane waves' result", async () => {
  await page.click("text=Clear");
  for (const filling of ["1.7", "1", "0.5"]) await page.fill("#filling", filling);
  await assertClean(0.5, 150);
  await page.fill("#temperature", "1200");
  await assertClean(0.5, 1200);
});

test("an impurity is placed and dragged, and the map agrees with Node's", async () => {
  await drag([40, 9], [40, 9]);
  await drag([40, 9], [10, 50]);
  await settled();
  const potential = (x, y) => (x === 10 && y === 50 ? 2 : 0);
  const model = andersonModel({ size: [SIDE, SIDE], disorder: 0, unit: "ev", potential });
  const expected = await density(model, { electronsPerCell: 0.5, temperature: 1200 });
  for (const place of [
    [10, 50],
    [11, 50],
    [50, 10],
    [40, 9],
  ]) {
    await pointAt(place);
    assertNear(await reading("site-density"), expected.density.get(...place), 2e-6);
  }
  assert((await redness([10, 50])) < -50, "a barrier's site is blue");

  await page.fill("#strength", "-2");
  await settled();
  assert((await redness([10, 50])) > 50, "a well's site is red");
});

test("a click removes an impurity, and so does the keyboard", async () => {
  await drag([10, 50], [10, 50]);
  await drag([0, 3], [0, 3]);
  await pointAt([SIDE - 1, 2]);
  for (const key of ["ArrowRight", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  await assertClean(0.5, 1200);
});

test("every entry point bundles, and reads, solves and draws in the browser", async () => {
  const entries = {
    root: "",
    linalg: "/linalg",
    electronic: "/electronic",
    specialfns: "/specialfns",
    io: "/io",
  };
  const contents = Object.entries(entries)
    .map(([name, path]) => `export * as ${name} from "resolvent${path}";`)
    .join("\n");
  const { outputFiles, warnings } = await build({
    stdin: { contents, resolveDir: inProject("examples") },
    bundle: true,
    globalName: "library",
    write: false,
  });
  assert.deepEqual(warnings, []);

  const blank = await page.context().newPage();
  await blank.addScriptTag({ content: outputFiles[0].text });
  const found = await blank.evaluate(async () => {
    const { root, specialfns, io } = window.library;
    const text = "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 -4\n";
    const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("gzip"));
    const dimer = await io.readSystem({
      h: new Uint8Array(await new Response(packed).arrayBuffer()),
    });
    const potential = await io.evaluatePotential("3 cos(pi x)", dimer);
    const { energy, density } = await root.density(root.withPotential(dimer, { potential }), {
      mu: 0,
      kT: 1,
    });
    const picture = new Image();
    picture.src = `data:image/svg+xml,${encodeURIComponent(io.plotDensity(dimer, density))}`;
    await picture.decode();
    return { energy, owen: specialfns.owenT(0, 1), width: picture.naturalWidth };
  });
  // The dimer's levels are ±5.
  assertNear(found.energy, -10 * Math.tanh(2.5), 1e-7);
  assertNear(found.owen, 1 / 8, 1e-15);
  assert(found.width > 600);
});

test("nothing came from the network, and nothing was logged", () => {
  assert.deepEqual(faults, []);
});
