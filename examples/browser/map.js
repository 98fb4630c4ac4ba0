// Draws the density, with x to the right and y upwards.
import { interpolateRdBu } from "d3-scale-chromatic";
import { placeOf, SIDE, siteAt } from "./lattice.js";

/** Ripples are far weaker than the hole at an impurity, so colour goes as asinh of the deviation. */
const STRETCH = 150;

/** A shade runs from −1 to 1, and is 0 at the median. */
const colourOf = (shade) => interpolateRdBu((1 - shade) / 2);

/** The colour scale for one map. Its least span keeps rounding errors from showing as a pattern. */
export function scaleOf(density) {
  const median = density.toSorted()[density.length / 2];
  const span = density.reduce((most, value) => Math.max(most, Math.abs(value - median)), 0.01);
  return {
    shadeOf: (value) => Math.asinh((STRETCH * (value - median)) / span) / Math.asinh(STRETCH),
    valueAt: (shade) => median + (span * Math.sinh(shade * Math.asinh(STRETCH))) / STRETCH,
  };
}

export function drawScale(bar, ticks, scale) {
  const shades = (count) => Array.from({ length: count }, (_, k) => (2 * k) / (count - 1) - 1);
  bar.style.background = `linear-gradient(to right, ${shades(21).map(colourOf)})`;
  ticks.replaceChildren(
    ...shades(5).map((shade) => {
      const tick = document.createElement("span");
      // The scale is symmetric, so one of its ends can lie past an empty or a full site.
      const value = scale.valueAt(shade);
      tick.textContent = value > -5e-4 && value < 2.0005 ? Math.abs(value).toFixed(3) : "";
      return tick;
    }),
  );
}

export function drawMap(canvas, { density, scale, impurities, cursor }) {
  const context = canvas.getContext("2d");
  const cell = canvas.width / SIDE;
  const cornerOf = (site) => {
    const [x, y] = placeOf(site);
    return [x * cell, (SIDE - 1 - y) * cell];
  };
  for (let site = 0; site < SIDE ** 2; site++) {
    context.fillStyle = colourOf(density ? scale.shadeOf(density[site]) : 0);
    context.fillRect(...cornerOf(site), cell, cell);
  }
  Object.assign(context, { fillStyle: "#ffd23f", strokeStyle: "#1f2430", lineWidth: cell / 8 });
  for (const site of impurities) {
    const [left, top] = cornerOf(site);
    context.beginPath();
    context.arc(left + cell / 2, top + cell / 2, 0.32 * cell, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
  if (cursor !== undefined) context.strokeRect(...cornerOf(cursor), cell, cell);
}

/** The site under a pointer, or the nearest one if it has been dragged off the map. */
export function siteUnder({ clientX, clientY }, canvas) {
  const { left, bottom, width, height } = canvas.getBoundingClientRect();
  const index = (part) => Math.max(0, Math.min(SIDE - 1, Math.floor(SIDE * part)));
  return siteAt(index((clientX - left) / width), index((bottom - clientY) / height));
}
