// The controls. Every change asks the worker for a new map.
import { placeOf, SCENES, SIDE, siteAt } from "./lattice.js";
import { drawMap, drawScale, scaleOf, siteUnder } from "./map.js";

const SLIDER_UNITS = { filling: "per site", temperature: "K", strength: "eV" };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

const byId = (id) => document.getElementById(id);
const show = (id, text) => (byId(id).textContent = text);
const canvas = byId("map");
const view = { impurities: new Set(SCENES.corral) };

function draw() {
  drawMap(canvas, view);
  const { cursor, density } = view;
  if (cursor === undefined || !density) return;
  show("site", `Site (${placeOf(cursor).join(", ")})`);
  show("site-density", density[cursor].toFixed(6));
}

// One request is under way at a time. Changes made meanwhile become one request for the latest.
const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
let busy = false;
let waiting;

function send() {
  busy = waiting !== undefined;
  document.body.setAttribute("aria-busy", busy);
  if (busy) worker.postMessage(waiting);
  waiting = undefined;
}

function update() {
  waiting = { impurities: view.impurities };
  for (const [id, unit] of Object.entries(SLIDER_UNITS)) {
    waiting[id] = byId(id).valueAsNumber;
    show(`${id}-value`, `${waiting[id]} ${unit}`);
  }
  if (!busy) send();
  draw();
}

worker.onmessage = ({ data: { error, density, mu, energy, poles, seconds, backend } }) => {
  send();
  if (error) return show("status", `No map for these settings: ${error}`);
  Object.assign(view, { density, scale: scaleOf(density) });
  draw();
  drawScale(byId("bar"), byId("ticks"), view.scale);
  show("mu", `${mu.toFixed(5)} eV`);
  show("energy", `${energy.toFixed(3)} eV`);
  const time = Math.round(1000 * seconds);
  show("status", `${SIDE ** 2} sites, ${poles} inversions on ${backend}, ${time} ms`);
};
worker.onerror = ({ message }) => show("status", `The solver did not start: ${message}`);

for (const id of Object.keys(SLIDER_UNITS)) byId(id).oninput = update;
for (const button of byId("scenes").children) {
  button.onclick = () => {
    view.impurities = new Set(SCENES[button.value]);
    update();
  };
}

function toggle(site) {
  if (!view.impurities.delete(site)) view.impurities.add(site);
  update();
}

/** The impurity under a pressed pointer. One that is let go where it was found is removed. */
let held;

canvas.onpointerdown = (event) => {
  if (event.button !== 0) return;
  canvas.setPointerCapture(event.pointerId);
  const site = (view.cursor = siteUnder(event, canvas));
  held = { site, remove: view.impurities.has(site) };
  if (!held.remove) toggle(site);
};
canvas.onpointermove = (event) => {
  const site = siteUnder(event, canvas);
  if (site === view.cursor) return;
  view.cursor = site;
  if (!held || view.impurities.has(site)) return draw();
  view.impurities.delete(held.site);
  held = { site, remove: false };
  toggle(site);
};
canvas.onpointerup = canvas.onpointercancel = ({ type }) => {
  if (held?.remove && type === "pointerup") toggle(held.site);
  held = undefined;
};
canvas.onkeydown = (event) => {
  const step = ARROWS[event.key];
  if (!step && event.key !== "Enter") return;
  event.preventDefault();
  view.cursor ??= siteAt(SIDE / 2, SIDE / 2);
  if (!step) return toggle(view.cursor);
  view.cursor = siteAt(...placeOf(view.cursor).map((index, axis) => index + step[axis]));
  draw();
};

update();
