import { addScaled, dot } from "../../../linalg/sum.js";
import type { Device } from "../../density/leads/device.js";
import type { Term } from "../terms/term.js";

const RESIDUAL = 1e-12;

/** The energy of the charge n − neutral in the contacts' potential. */
export function biasTerm(device: Device, neutral: Float64Array): Term {
  const potential = contactPotential(device).slice(0, neutral.length);
  return {
    name: "bias",
    variables: ["charge"],
    orders: [],
    isConvex: true,
    evaluate: ({ total }) => ({
      potential,
      energy: dot(potential, total) - dot(potential, neutral),
    }),
  };
}

/**
 * Each lead's bias on the sites that it touches, and Laplace's equation on the bonds between them:
 * a site has the mean of its neighbours, weighted by |H_ij|². By conjugate gradients.
 */
function contactPotential({ joined: { matrix }, bias, contacts }: Device): Float64Array {
  const { size, rowStart, columns, re, im } = matrix;
  const [sums, touches] = [new Float64Array(size), new Float64Array(size)];
  contacts.forEach((sites, lead) => {
    for (const site of sites)
      [sums[site], touches[site]] = [sums[site] + bias[lead], touches[site] + 1];
  });
  const mean = bias.reduce((a, b) => a + b) / bias.length;
  const potential = sums.map((sum, site) => (touches[site] > 0 ? sum / touches[site] : mean));
  const weights = re.map((x, e) => x * x + (im?.[e] ?? 0) ** 2);
  const laplacian = (values: Float64Array, into: Float64Array): Float64Array => {
    for (let row = 0; row < size; row++) {
      let sum = 0;
      for (let e = rowStart[row]; e < rowStart[row + 1]; e++)
        sum += weights[e] * (values[row] - values[columns[e]]);
      into[row] = touches[row] > 0 ? 0 : sum;
    }
    return into;
  };
  const left = laplacian(potential, new Float64Array(size));
  const [direction, image] = [left.slice(), left.slice()];
  let square = dot(left, left);
  for (let step = 0, enough = RESIDUAL ** 2 * square; square > enough && step < 20 * size; step++) {
    const length = square / dot(direction, laplacian(direction, image));
    addScaled(potential, -length, direction);
    addScaled(left, -length, image);
    const before = square;
    square = dot(left, left);
    for (let i = 0; i < size; i++) direction[i] = left[i] + (square / before) * direction[i];
  }
  return potential;
}
