// The special functions beside Boost.Math and GSL: the same inputs, and CPU time for a call.
import { readFileSync, writeFileSync } from "node:fs";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import * as special from "../dist/specialfns/index.js";
import { compilePeer, printTable, quick, runForJson, scratch } from "./harness.js";

const CALLS = quick ? 5_000 : 100_000;
const PASSES = 3;
const ROUNDS = quick ? 2 : 5;

/** B, D and J from Carlson's integrals: the route that the halving method replaces. */
function carlsonBDJ(phi, n, m) {
  const s = Math.sin(phi);
  const x = Math.cos(phi) ** 2;
  const y = s * s;
  const d2 = 1 - m * y;
  const D = (s * y * special.carlsonRD(x, d2, 1)) / 3;
  const J = (s * y * special.carlsonRJ(x, d2, 1, 1 - n * y)) / 3;
  return { B: s * special.carlsonRF(x, d2, 1) - D, D, J };
}

const total = ({ B, D, J }) => B + D + J;

const ELLIPTIC = [
  [0, Math.PI / 2],
  [0, 1],
  [0, 1],
];
const elliptic = (label, key, ours) => ({
  label,
  key,
  ours,
  box: ELLIPTIC,
  peers: ["Boost", "GSL"],
});
const fermiDirac = (low, high) => ({
  label: `F_1/2, ${low} < η < ${high}`,
  key: "FD",
  ours: (eta) => special.fermiDirac(0.5, eta),
  box: [[low, high]],
  peers: ["GSL"],
});
const owenT = (h, a) => ({
  label: `Owen's T, h < ${h}, a < ${a}`,
  key: "T",
  ours: special.owenT,
  box: [
    [0, h],
    [0, a],
  ],
  peers: ["Boost"],
});

const CASES = [
  elliptic("Π(φ, n, m)", "Pi", special.ellipticPi),
  elliptic("F(φ, m)", "F", (phi, n, m) => special.ellipticF(phi, m)),
  elliptic("E(φ, m)", "E", (phi, n, m) => special.ellipticE(phi, m)),
  {
    label: "B, D, J together",
    ours: (phi, n, m) => total(special.ellipticBDJ(phi, n, m)),
    carlson: (phi, n, m) => total(carlsonBDJ(phi, n, m)),
    box: ELLIPTIC,
    peers: ["our Carlson route"],
  },
  fermiDirac(-10, 50),
  fermiDirac(-1, 10),
  owenT(8, 1),
  owenT(4, 4),
  owenT(1, 1),
  owenT(1, 10),
];

/** Three numbers to a call, uniform on the box, in an order that no branch predictor learns. */
function inputsOn(box) {
  const random = xoroshiro128plus(1);
  return Float64Array.from({ length: 3 * CALLS }, (_, i) => {
    const [low, high] = box[i % 3] ?? [0, 0];
    return low + (high - low) * uniformFloat64(random);
  });
}

let loopCopies = 0;

/** Each function gets its own copy of the loop, as it does in the C++ drivers. */
async function scriptTimer(call, inputs) {
  const { timeCalls } = await import(`./peers/special-timing.js?copy=${loopCopies++}`);
  return () => timeCalls(call, inputs, PASSES);
}

function timeProgram(program, key, inputs) {
  const [inPath, outPath] = ["in", "out"].map((end) => `${scratch}special.${end}`);
  // The peers take the modulus k = √m.
  writeFileSync(
    inPath,
    inputs.map((value, i) => (i % 3 === 2 ? Math.sqrt(value) : value)),
  );
  const { seconds } = runForJson(program, [key, inPath, outPath, PASSES]);
  return { seconds, outputs: new Float64Array(Uint8Array.from(readFileSync(outPath)).buffer) };
}

const programs = {
  Boost: compilePeer("special-boost.cpp", { flags: [], packages: "g++ libboost-math-dev" }),
  GSL: compilePeer("special-gsl.cpp", {
    flags: ["-lgsl", "-lgslcblas"],
    packages: "g++ libgsl-dev",
  }),
};

/** The timers take turns, so that a slow spell of the machine falls on all of them. */
function fastest(timers) {
  const rounds = Array.from({ length: ROUNDS }, () => timers.map((timer) => timer()));
  return timers.map(
    (_, i) => rounds.map((round) => round[i]).sort((a, b) => a.seconds - b.seconds)[0],
  );
}

const rows = [];
for (const { label, key, ours, carlson, box, peers } of CASES) {
  const inputs = inputsOn(box);
  const present = peers.filter((peer) => carlson || programs[peer]);
  const peerTimers = carlson
    ? [await scriptTimer(carlson, inputs)]
    : present.map((peer) => () => timeProgram(programs[peer], key, inputs));
  const [own, ...others] = fastest([await scriptTimer(ours, inputs), ...peerTimers]);
  for (const peer of peers) {
    const other = others[present.indexOf(peer)];
    const difference = other?.outputs.reduce(
      (most, value, i) => Math.max(most, Math.abs(value / own.outputs[i] - 1)),
      0,
    );
    rows.push({
      function: label,
      peer,
      "ours, ns": (1e9 * own.seconds) / CALLS,
      "peer, ns": (1e9 * other?.seconds) / CALLS,
      "ours / peer": own.seconds / other?.seconds,
      "largest relative difference": difference?.toExponential(0),
    });
  }
}
printTable("Special functions", rows);
