// The survey's rows. Each has a small and a large input, and names its peer in one of the
// Python files beside this one.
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
  ["PEXSI's text", "pexsiText", ["400 sites", 20], ["490,000 sites", 700]],
  ["PEXSI's binary", "pexsiBinary", ["400 sites", 20], ["490,000 sites", 700]],
  ["npy", "npy", ["64 sites", 8], ["2500 sites", 50]],
  ["dense text", "denseText", ["64 sites", 8], ["1296 sites", 36]],
  ["DFTB+'s square matrix", "dftb", ["64 sites", 8], ["1296 sites", 36]],
  ["DFTB+'s blocks", "dftbSparse", ["16 atoms", 16], ["2000 atoms", 2000]],
  ["Wannier90's `_hr`", "wannier", ["3 orbitals", 3], ["44 orbitals", 44]],
  ["Wannier90's `_tb`", "wannierTb", ["3 orbitals", 3], ["30 orbitals", 30]],
  ["ABACUS's H(R)", "abacus", ["3 orbitals", 3], ["44 orbitals", 44]],
  ["ABACUS's H(k)", "abacusDense", ["64 sites", 8], ["1296 sites", 36]],
];

/** The same, for what is not a system. A side counts cubic cells of silicon, or sites. */
const TABLES = [
  ...["XYZ", "POSCAR", "gen"].map((format) => [
    format,
    format.toLowerCase(),
    ["64 atoms", 2],
    ["110,592 atoms", 24],
  ]),
  ["a potential", "potential", ["400 sites", 20], ["490,000 sites", 700]],
];

const mesh = (side) => ({ bands: 1, kMesh: [side, side] });
const cut = (points, energies) => ({ points, energies, from: -1, to: 1, broadening: 0.05 });
const cheap = { tol: 1e-3, kT: 0.1 };
/**
 * [work, the library's function, the calculation that it draws, then for each input: its text, model
 * and options]. Without a calculation it draws random values.
 */
// prettier-ignore
const PICTURES = [
  ["A map", "plotDensity", undefined, ["30²", anderson([30, 30])], ["900²", anderson([900, 900])]],
  ["A map of atoms", "plotDensity", undefined, ...[["200 atoms", 10], ["45,000 atoms", 150]].map(
    ([input, side]) => [input, { model: "graphene", size: [side, side], disorder: 1 }])],
  ["Bands", "plotBands", "bands", ...[4, 90].map((bands) => [`${bands} bands`, randomCell(bands), { ...line, points: 400 }])],
  ["A density of states", "plotCurve", "ldos", ...[300, 9000].map((points) => [`${points} energies`, anderson([12, 10]), { ...sweep, points }])],
  ["A(k, E)", "plotSpectral", "spectral", ...[[40, 100], [400, 900]].map(([k, e]) => [`${k} × ${e}`,
    anderson([12, 10]), { path: "G=0,0 X=1/2,0", ...cut(k, e), from: 0, to: 5 }])],
  ["A surface spectrum", "plotSurface", "surface", ...[[20, 40], [200, 400]].map(([k, e]) => [`${k} × ${e}`,
    randomCell(2), { axis: 3, path: "G=0,0,0 X=1/2,1/3,0", ...cut(k, e) }])],
  ["Berry curvature", "plotCurvature", "topology", ...[24, 200].map((side) => [`${side}²`, haldane([1, 1]), mesh(side)])],
  ["Wilson loops", "plotWilsonLoops", "topology", ["1 band", haldane([1, 1]), mesh(24)],
    ["25 bands", haldane([1, 1], { supercell: "5,0;0,5" }), { bands: 25, kMesh: [12, 100] }]],
  ["Transmission", "plotTransmission", "transmission", ...[30, 2000].map((points) => [`${points} energies`,
    wire([6, 4]), { leads, from: 0.6, to: 1.9, points }])],
  ["Conductivity", "plotConductivity", "conductivity", ...[60, 2000].map((points) => [`${points} values of μ`,
    wire([12, 10], 0.05), { from: 0.5, to: 4, points, kT: 0, broadening: 0.05 }])],
  ["Chern marker", "plotMarker", "marker", ...[8, 100].map((side) => [`${side}² cells`, haldane([side, side], DISORDER), { mu: 0, kT: 0 }])],
  ["Moments", "plotMoments", "scf", ...[8, 60].map((side) => [`${side}²`, square([side, side], DISORDER),
    { ...cheap, electronsPerSite: 1, hubbard: 4, moments: "staggered", nonCollinear: true }])],
  ["A pairing gap", "plotGap", "scf", ...[8, 100].map((side) => [`${side}²`, square([side, side], DISORDER),
    { ...cheap, mu: -0.6, pairing: 2.6, gap: 0.3 }])],
  ["Currents", "plotCurrents", "density", ...[8, 100].map((side) => [`${side}²`, wire([side, side], 0.05),
    { ...cheap, mu: 1, densityMatrix: true }])],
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

// prettier-ignore
const [PHI, N, M, POSITIVE] = [[0, 1.5], [-1, 0.9], [0, 0.99], [0.1, 2]];
// prettier-ignore
const [HALF, ETA, THETA, VALUE] = [[0.5, 0.5], [-8, 25], [0, 1], [0.01, 50]];
/** [the library's name, the power of ten of the large input, and the range of each argument]. */
// prettier-ignore
const FUNCTIONS = [
  ["owenT", 6, [0, 4], [0, 3]],
  ...["F", "E", "B", "D"].map((letter) => [`elliptic${letter}`, 6, PHI, M]),
  ...["Pi", "J", "BDJ"].map((letter) => [`elliptic${letter}`, 6, PHI, N, M]),
  ["ellipticPiDerivatives", 4, PHI, N, M],
  ...["K", "E", "B", "D"].map((letter) => [`completeElliptic${letter}`, 6, M]),
  ...["Pi", "J"].map((letter) => [`completeElliptic${letter}`, 6, N, M]),
  ["cel", 6, POSITIVE, POSITIVE, POSITIVE, POSITIVE],
  ...Object.entries({ C: 2, F: 3, D: 3, J: 4 }).map(([letter, count]) => [`carlsonR${letter}`, 6, ...Array(count).fill(POSITIVE)]),
  ["fermiDirac", 6, HALF, ETA],
  ["fermiDiracDerivative", 6, HALF, ETA],
  ["inverseFermiDirac", 5, HALF, VALUE],
  ["generalizedFermiDirac", 5, HALF, ETA, THETA],
  ["generalizedFermiDiracDerivatives", 4, HALF, ETA, THETA],
  ["inverseGeneralizedFermiDirac", 4, HALF, VALUE, THETA],
  ["preciseFermiDirac", 2, HALF, ETA],
  ["preciseGeneralizedFermiDirac", 2, HALF, ETA, THETA],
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
  ...TABLES.flatMap(([format, peer, ...inputs]) =>
    rowsOf(`Reading ${format}`, inputs, (side) => ({ kind: "table", peer, side }))),
  ...rowsOf("Building a bilayer from XYZ", [["600 atoms", 600], ["200,000 atoms", 200_000]],
    (side) => ({ kind: "reader", peer: "bilayer", side, options: { hopping: BILAYER, cutoff: 6 } })),
  ...BUILDERS.flatMap(([what, peer, ...inputs]) =>
    rowsOf(`Building ${what}`, inputs, (model) => ({ kind: "builder", peer, model }))),
  ...PICTURES.flatMap(([what, plot, name, ...inputs]) =>
    rowsOf(`${what} as PNG`, inputs, (model, options) => ({ kind: "picture", plot, name, model, options }))),
  ...FUNCTIONS.flatMap(([name, power, ...ranges]) =>
    rowsOf(`\`${name}\``, [power > 2 ? ["100 values", 100] : ["1 value", 1], [`10${"⁰¹²³⁴⁵⁶"[power]} values`, 10 ** power]],
      (count) => ({ kind: "function", name, ranges, count }))),
];
