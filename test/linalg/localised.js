// Lattices whose states are localised, so that the error of tiles gathers on a few sites.
import { andersonModel, buildModel } from "../../src/index.js";
import { states } from "../support/poles.js";
import { randomStream } from "../support/random.js";

const SIZES = [
  [12, 12, 12],
  [56, 56],
];

const distanceOf = (a, b) => Math.hypot(...b.map((x, axis) => x - a[axis]));

/** Each gives a potential, and an energy near which some level is localised. */
const KINDS = {
  "strong disorder"(size, random) {
    const width = [10, 40, 300][Math.floor(3 * random())];
    return { potential: () => width * random(), near: size.length + width / 2 };
  },
  "resonant impurities"(size, random) {
    const depth = 2 + 3 * random();
    return { potential: () => (random() < 0.004 ? -depth * (1 + random() / 50) : 0), near: -0.7 };
  },
  cavities(size, random) {
    const centres = [0, 1, 2].map(() => size.map((side) => Math.floor(side * random())));
    const [radius, wall] = [1.5 + size[0] * 0.15 * random(), 2 + 8 * random()];
    const isInside = (place) => centres.some((centre) => distanceOf(place, centre) <= radius);
    return { potential: (...place) => (isInside(place) ? 0 : wall), near: 2 * random() };
  },
  /** Single sites behind barriers, in a band. */
  "weak links"(size, random) {
    const centres = [0, 1, 2, 3].map(() => size.map((side) => Math.floor(side * random())));
    const wall = 10 ** (1 + 2 * random());
    const isWall = (place) => centres.some((centre) => distanceOf(place, centre) === 1);
    const offset = random() < 0.5 ? 0 : size.length + 0.1;
    const isCentre = (place) => centres.some((centre) => distanceOf(place, centre) === 0);
    const potential = (...place) => (isWall(place) ? wall : isCentre(place) ? 0 : offset);
    return { potential, near: size.length };
  },
};

export const LOCALISING = Object.keys(KINDS);

/** The same lattice, with an overlap and in a field. */
function nonOrthogonal(size, potential) {
  const bonds = (value) => size.map((_, a) => ({ cell: size.map((_, b) => +(a === b)), value }));
  const terms = { hoppings: bonds(-0.5), overlaps: bonds(0.05), potentialOn: "diagonal" };
  const orbitals = [{ energy: size.length }];
  return buildModel({ size, boundary: "open", orbitals, flux: 0.03, potential, ...terms });
}

/** A model, and one of its localised levels. */
export async function localised(kind, seed) {
  const random = randomStream(seed);
  const size = SIZES[seed % 2];
  const { potential, near } = KINDS[kind](size, random);
  const model =
    seed % 5 === 0
      ? nonOrthogonal(size, potential)
      : andersonModel({ size, potential, disorder: 0 });
  const { energies } = await states(model, { near, count: 1, onWarning() {} });
  return { model, level: energies[0] };
}
