// Writes the coefficients of the Fermi-Dirac fast path:
//   npm run build && node scripts/fit-fermi-dirac.js
// Each piece interpolates the precise integral at Chebyshev points, in double-double.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import * as dd from "../dist/specialfns/double-double/index.js";
import { BREAKPOINTS, ORDERS, TERMS } from "../dist/specialfns/fermi-dirac/pieces.js";
import { preciseFermiDirac } from "../dist/specialfns/fermi-dirac/precise.js";

const target = fileURLToPath(
  new URL("../src/specialfns/fermi-dirac/coefficients.ts", import.meta.url),
);

const chebyshevPoints = (low, high) =>
  Array.from(
    { length: TERMS },
    (_, i) => (low + high) / 2 + ((high - low) / 2) * Math.cos((Math.PI * (i + 0.5)) / TERMS),
  );

/** The monomial coefficients of the polynomial through the points, by Newton's differences. */
function interpolate(points) {
  const xs = points.map(([x]) => x);
  const c = points.map(([, y]) => y);
  for (let order = 1; order < TERMS; order++) {
    for (let i = TERMS - 1; i >= order; i--) {
      c[i] = dd.div(dd.sub(c[i], c[i - 1]), dd.sub(xs[i], xs[i - order]));
    }
  }
  for (let centre = TERMS - 2; centre >= 0; centre--) {
    for (let i = centre; i < TERMS - 1; i++) c[i] = dd.sub(c[i], dd.mul(xs[centre], c[i + 1]));
  }
  return c.map(dd.toNumber);
}

/** The coefficients as text, each cut to the digits that reach 1e-18 of the polynomial's value. */
function printPiece(points) {
  const reach = Math.max(...points.map(([x]) => Math.abs(dd.toNumber(x))));
  const least = Math.min(...points.map(([, y]) => dd.toNumber(y)));
  return interpolate(points).map((c, i) => {
    const decimals = Math.ceil(Math.log10((Math.abs(c) * reach ** i) / least)) + 18;
    const cut = decimals < 0 ? 0 : Number(c.toExponential(Math.min(decimals, 16)));
    return Math.abs(cut) < 1e-3 && cut !== 0 ? cut.toExponential() : String(cut);
  });
}

/** For each piece, the points (x, P(x)). Each x is derived from a double η. */
function pieces(k) {
  const F = (eta) => dd.parse(preciseFermiDirac(k, eta));
  const first = BREAKPOINTS[0];
  const last = BREAKPOINTS.at(-1);
  const left = chebyshevPoints(0, Math.exp(first)).map((near) => {
    const fugacity = dd.exp(dd.from(Math.log(near)));
    return [fugacity, dd.div(F(Math.log(near)), fugacity)];
  });
  const middle = BREAKPOINTS.slice(1).map((high, i) => {
    const low = BREAKPOINTS[i];
    const point = (eta) => [dd.addNumber(dd.from(eta), -(low + high) / 2), F(eta)];
    return chebyshevPoints(low, high).map(point);
  });
  const right = chebyshevPoints(0, last ** -2).map((near) => {
    const eta = dd.from(near ** -0.5);
    return [dd.powInt(eta, -2), dd.div(F(near ** -0.5), dd.powInt(dd.sqrt(eta), 2 * k + 2))];
  });
  return [left, ...middle, right];
}

const rows = ORDERS.map((k) => `// k = ${k}\n${pieces(k).flatMap(printPiece).join(", ")},`);
const source = `// Written by scripts/fit-fermi-dirac.js; do not edit. The layout is in pieces.ts.
export const COEFFICIENTS = new Float64Array([\n${rows.join("\n")}\n]);\n`;
writeFileSync(target, await format(source, { ...(await resolveConfig(target)), filepath: target }));
