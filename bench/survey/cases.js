// The survey's rows. Each has a small and a large input, and names its peer in calculations.py,
// systems.py or others.py beside this file.
import { readFileSync } from "node:fs";
import { uniformSequence } from "../../dist/electronic/models/random.js";

const example = (name) =>
  JSON.parse(readFileSync(new URL(`../../examples/${name}.json`, import.meta.url), "utf8"));
const anderson = (size, more) => ({ model: "anderson", size, disorder: 1, ...more });
const haldane = (size, more) => ({ ...example("haldane"), size, ...more });
const square = (size, more) => ({
  size,
  hoppings: [0, 1].map((axis) => ({ cell: [1 - axis, axis], value: -1 })),
  ...more,
});

/** A cubic cell of so many orbitals, all of them coupled to those of six others. */
function randomCell(orbitals) {
  const random = uniformSequence(orbitals);
  const draw = () => (random() - 0.5) / Math.sqrt(orbitals);
  const hoppings = [0, 1, 2].flatMap((axis) =>
    Array.from({ length: orbitals ** 2 }, (_, e) => ({
      cell: [0, 1, 2].map((k) => Number(k === axis)),
      from: e % orbitals,
      to: Math.floor(e / orbitals),
      value: [draw(), draw()],
    })),
  );
  return { size: [1, 1, 1], orbitals, hoppings };
}

const line = { path: "G=0,0,0 X=1/2,1/3,1/5" };
const sweep = { from: 0.2, to: 4.7, points: 300, broadening: 0.03 };
const wire = (size, flux) => anderson(size, { boundary: "open", flux });
const leads = ["-x", "+x"];
const DISORDER = { disorder: [-0.5, 0.5] };

/** [work, the command, the field to compare, then for each input: its text, peer, model, options]. */
// prettier-ignore
const CALCULATIONS = [
  ["Density", "density", "density",
    ["64 sites", "density", anderson([8, 8]), { electrons: 40, kT: 0.02 }],
    ["256 sites", "density", anderson([16, 16]), { electrons: 150, kT: 0.02 }],
    ["4200 sites", "density", anderson([70, 60]), { electrons: 2500, kT: 0.02 }]],
  ["Density on a k mesh", "density", "density",
    ["4 orbitals, 9³ points", "meshDensity", randomCell(4), { electrons: 3, kT: 0.03, kMesh: [9, 9, 9] }],
    ["22 orbitals, 21³ points", "meshDensity", randomCell(22), { electrons: 17, kT: 0.03, kMesh: [21, 21, 21] }]],
  ["Hubbard field", "scf", "density",
    ...[[8, 8], [36, 34]].map((size) => [`${size[0] * size[1]} sites`, "hubbard", square(size, DISORDER),
      { electronsPerSite: 1, kT: 0.05, hubbard: 4, moments: "staggered", tol: 1e-6 }])],
  ["Pairing field", "scf", "density",
    ...[[7, 6], [26, 25]].map((size) => [`${size[0] * size[1]} sites`, "pairing", square(size, DISORDER),
      { mu: -0.6, kT: 0.03, pairing: 2.6, gap: 0.3, tol: 1e-6 }])],
  ["Diagonal of G", "diag", undefined,
    ["120 sites", "inverse", anderson([12, 10]), { shifts: [{ re: 1.1, im: 0.02 }] }],
    ["120,000 sites", "factorisation", anderson([400, 300]), { shifts: [{ re: 1.1, im: 0.02 }] }]],
  ["Count of levels", "count", "count",
    ["120 sites", "countByLevels", anderson([12, 10]), { below: 1.3 }],
    ["120,000 sites", "countByPivots", anderson([400, 300]), { below: 1.3 }]],
  ["States", "states", "energies",
    ["100 sites", "statesByLevels", anderson([10, 10]), { near: 1.7, count: 6 }],
    ["54,000 sites", "statesByShift", anderson([270, 200]), { near: 1.7, count: 12 }]],
  ["Density of states", "ldos", "total",
    ["120 sites", "ldos", anderson([12, 10]), sweep],
    ["2400 sites", "ldos", anderson([50, 48]), sweep]],
  ["Density of states, by 6 vectors", "ldos", undefined,
    ...[[30, 20], [500, 400]].map((size) => [`${(size[0] * size[1]).toLocaleString("en")} sites`, "randomLdos",
      anderson(size), { ...sweep, vectors: 6, lineShape: "gaussian" }])],
  ["A(k, E)", "spectral", undefined,
    ...[[12, 10], [56, 50]].map((size) => [`${size[0] * size[1]} sites`, "spectral", anderson(size),
      { path: "G=0,0 X=1/2,0", points: 40, from: 0.2, to: 4.7, energies: 200, broadening: 0.05 }])],
  ["Transmission", "transmission", "transmission",
    ["12 × 8, 30 energies", "transmission", wire([12, 8]), { leads, from: 0.6, to: 1.9, points: 30 }],
    ["260 × 220", "transmission", wire([260, 220]), { leads, energies: [0.9] }]],
  ["Transmission in a field", "transmission", "transmission",
    ["12 × 8, 30 energies", "transmission", wire([12, 8], 0.02), { leads, from: 0.6, to: 1.9, points: 30 }],
    ["260 × 220", "transmission", wire([260, 220], 0.003), { leads, energies: [0.9] }]],
  ["Conductivity", "conductivity", undefined,
    ...[[12, 10], [40, 36]].map((size) => [`${size[0] * size[1]} sites`, "kubo", wire(size, 0.05),
      { from: 0.5, to: 4, points: 60, kT: 0, broadening: 0.05 }])],
  ["Surface spectrum", "surface", undefined,
    ...[[2, 20], [24, 16]].map(([orbitals, points]) => [`${orbitals} orbitals`, "surface", randomCell(orbitals),
      { axis: 3, path: "G=0,0,0 X=1/2,1/3,0", points, from: -1, to: 1, energies: 40, broadening: 0.02 }])],
  ["Bands", "bands", "energies",
    ["4 orbitals, 300 points", "bands", randomCell(4), { ...line, points: 300 }],
    ["90 orbitals, 900 points", "bands", randomCell(90), { ...line, points: 900 }]],
  ["Chern number", "topology", "chern",
    ["2 orbitals", "chern", haldane([1, 1]), { bands: 1, kMesh: [24, 24] }],
    ["72 orbitals", "chern", haldane([1, 1], { supercell: "6,0;0,6" }), { bands: 36, kMesh: [24, 24] }]],
  ["Chern marker", "marker", undefined,
    ...[[8, 8], [32, 30]].map((size) => [`${2 * size[0] * size[1]} sites`, "marker", haldane(size, DISORDER), { mu: 0, kT: 0 }])],
];

/** [work, peer, then for each input: its text, and the side of a lattice or the orbitals of a cell]. */
// prettier-ignore
const READERS = [
  ["Matrix Market", "matrixMarket", ["400 sites", 20], ["490,000 sites", 700]],
  ["npz", "npz", ["400 sites", 20], ["490,000 sites", 700]],
  ["ELSI", "elsi", ["400 sites", 20], ["490,000 sites", 700]],
  ["npy", "npy", ["64 sites", 8], ["2500 sites", 50]],
  ["dense text", "denseText", ["64 sites", 8], ["1296 sites", 36]],
  ["DFTB+'s square matrix", "dftb", ["64 sites", 8], ["1296 sites", 36]],
  ["Wannier90", "wannier", ["3 orbitals", 3], ["44 orbitals", 44]],
  ["ABACUS", "abacus", ["3 orbitals", 3], ["44 orbitals", 44]],
];

const BILAYER = "-2.7*exp(-(r-1.42)/0.453)*(1-(dz/r)^2) + 0.48*exp(-(r-3.35)/0.453)*(dz/r)^2";
const flip = [0, -0.3];
// prettier-ignore
const BUILDERS = [
  ["a cubic lattice", "cubic", ...[8, 90].map((side) => [`${side}³`, anderson([side, side, side])])],
  ["the continuum", "continuum", ...[8, 90].map((side) => [`${side}³`, { model: "continuum", size: [side, side, side], spacing: 0.5 }])],
  ["graphene in a field", "graphene", ...[10, 160].map((side) => [`${side}² cells`,
    { model: "graphene", size: [side, side], boundary: "open", flux: 0.01 }])],
  ["a Rashba flake", "rashba", ...[10, 200].map((side) => [`${side}² cells`, { size: [side, side], boundary: "open", zeeman: [0.1, 0.2, 0.3],
    hoppings: [{ cell: [1, 0], value: [[-1, 0.3], [-0.3, -1]] }, { cell: [0, 1], value: [[-1, flip], [flip, -1]] }] }])],
];

/** [the library's name, SciPy's, and the range of each argument]. */
// prettier-ignore
const FUNCTIONS = [
  ["owenT", "owens_t", [0, 4], [0, 3]],
  ["ellipticF", "ellipkinc", [0, 1.5], [0, 0.99]],
  ["ellipticE", "ellipeinc", [0, 1.5], [0, 0.99]],
  ["ellipticPi", "third_kind", [0, 1.5], [-1, 0.9], [0, 0.99]],
  ["completeEllipticK", "ellipk", [0, 0.99]],
  ["completeEllipticE", "ellipe", [0, 0.99]],
  ["carlsonRF", "elliprf", [0.1, 2], [0.1, 2], [0.1, 2]],
  ["carlsonRD", "elliprd", [0.1, 2], [0.1, 2], [0.1, 2]],
  ["carlsonRJ", "elliprj", [0.1, 2], [0.1, 2], [0.1, 2], [0.1, 2]],
  ["carlsonRC", "elliprc", [0.1, 2], [0.1, 2]],
  ["fermiDirac", "fermi_dirac", [0.5, 0.5], [-8, 25]],
];

/** The last input is the large one. */
const rowsOf = (work, inputs, fieldsOf) =>
  inputs.map(([input, ...rest], k) => ({
    work,
    input,
    isLarge: k === inputs.length - 1,
    ...fieldsOf(...rest),
  }));

// prettier-ignore
export const CASES = [
  ...CALCULATIONS.flatMap(([work, name, field, ...inputs]) =>
    rowsOf(work, inputs, (peer, model, options) => ({ kind: "calculation", name, field, peer, model, options }))),
  ...rowsOf("50 solves", [["400 sites", [20, 20]], ["24,000 sites", [160, 150]]],
    (size) => ({ kind: "solves", peer: "solves", model: anderson(size), shift: { re: 1, im: 0.01 } })),
  ...READERS.flatMap(([format, peer, ...inputs]) =>
    rowsOf(`Reading ${format}`, inputs, (side) => ({ kind: "reader", peer, side }))),
  ...rowsOf("Building a bilayer from XYZ", [["600 atoms", 600], ["200,000 atoms", 200_000]],
    (side) => ({ kind: "reader", peer: "bilayer", side, options: { hopping: BILAYER, cutoff: 6 } })),
  ...BUILDERS.flatMap(([what, peer, ...inputs]) =>
    rowsOf(`Building ${what}`, inputs, (model) => ({ kind: "builder", peer, model }))),
  ...rowsOf("A map as PNG", [["30²", [30, 30]], ["900²", [900, 900]]],
    (size) => ({ kind: "picture", peer: "map", model: anderson(size) })),
  ...rowsOf("A map of atoms as PNG", [["200 atoms", 10], ["45,000 atoms", 150]],
    (side) => ({ kind: "picture", peer: "dots", model: { model: "graphene", size: [side, side], disorder: 1 } })),
  ...rowsOf("Bands as PNG", [["4 bands", 4], ["90 bands", 90]],
    (orbitals) => ({ kind: "picture", peer: "curves", model: randomCell(orbitals), options: { ...line, points: 400 } })),
  ...FUNCTIONS.flatMap(([name, peer, ...ranges]) =>
    rowsOf(`\`${name}\``, [["100 values", 100], ["10⁶ values", 1e6]],
      (count) => ({ kind: "function", name, peer, ranges, count }))),
];
