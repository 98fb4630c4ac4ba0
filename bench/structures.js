// Building a twisted bilayer from its atoms, beside SciPy's k-d tree and NumPy on the same atoms.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { findPython, printTable, quick, runForJson, scratch } from "./harness.js";

const HOPPING = "-2.7*exp(-(r-1.42)/0.453)*(1-(dz/r)^2) + 0.48*exp(-(r-3.35)/0.453)*(dz/r)^2";

const PEER = `
import json, resource, sys, time
start = time.process_time()
import numpy as np
from scipy.sparse import coo_matrix
from scipy.spatial import cKDTree
p = np.loadtxt(sys.argv[1], skiprows=2, usecols=(1, 2, 3))
i, j = cKDTree(p).query_pairs(6.0, output_type="ndarray").T
d = p[j] - p[i]
r, dz = np.sqrt((d * d).sum(axis=1)), d[:, 2]
h = coo_matrix((${HOPPING.replaceAll("^", "**").replaceAll("exp", "np.exp")}, (i, j)), (len(p), len(p))).tocsr()
h = h + h.T
print(json.dumps({"seconds": time.process_time() - start, "sum": h.sum(),
  "gigabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024e-9}))
`;

/** Two discs of graphene, turned by ±0.55°, with about this many atoms in all. */
function writeBilayer(path, atoms) {
  const [a, height] = [2.46, 2.46 * Math.sqrt(0.75)];
  const radius = Math.sqrt((atoms * a * height) / (4 * Math.PI));
  const reach = Math.ceil(radius / height) + 1;
  const rows = [];
  for (const layer of [0, 1]) {
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f(((layer - 0.5) * 1.1 * Math.PI) / 180));
    for (let i = -reach; i <= reach; i++) {
      for (let j = -reach; j <= reach; j++) {
        for (const shift of [0, 1 / 3]) {
          const [x, y] = [a * (i + shift + (j + shift) / 2), height * (j + shift)];
          const place = [x * cos - y * sin, x * sin + y * cos, 3.35 * layer];
          if (Math.hypot(x, y) < radius) rows.push(`C ${place.map((c) => c.toFixed(8)).join(" ")}`);
        }
      }
    }
  }
  writeFileSync(path, `${rows.length}\ntwisted bilayer\n${rows.join("\n")}\n`);
}

async function build(path) {
  const { loadSystem } = await import("../dist/runs/index.js");
  const { matrix } = await loadSystem(path, { hopping: HOPPING, cutoff: 6 });
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const sum = matrix.re.reduce((total, value) => total + value, 0);
  const seconds = (userCPUTime + systemCPUTime) / 1e6;
  return {
    atoms: matrix.size,
    entries: matrix.re.length,
    sum,
    seconds,
    gigabytes: maxRSS * 1024e-9,
  };
}

if (process.argv[2] === "build") {
  console.log(JSON.stringify(await build(process.argv[3])));
} else {
  const python = findPython();
  const path = `${scratch}bilayer.xyz`;
  const rows = (quick ? [20_000] : [1_000_000]).map((atoms) => {
    writeBilayer(path, atoms);
    const own = runForJson(process.execPath, [fileURLToPath(import.meta.url), "build", path]);
    const peer = python && runForJson(python, ["-c", PEER, path], { OPENBLAS_NUM_THREADS: "1" });
    if (peer && Math.abs(own.sum / peer.sum - 1) > 1e-7) throw new Error("the matrices differ");
    return {
      atoms: own.atoms,
      entries: own.entries,
      "CPU s": own.seconds,
      "peak GB": own.gigabytes,
      "time / SciPy's": own.seconds / peer?.seconds,
      "memory / SciPy's": own.gigabytes / peer?.gigabytes,
    };
  });
  printTable("A twisted bilayer, from its XYZ file to H", rows);
}
