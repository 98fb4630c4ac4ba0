"""Measures the special functions against mpmath on seeded random inputs.

    npm run build && python3 scripts/special-accuracy.py [--seed N] [--count N] [SUITE...]

Prints the worst relative error of each function on each region, in units of 2^-52.
With --csv it prints the reference values instead: data/special-sweep.csv is `--count 12 --csv`.
Reference values are kept under build/, since they take minutes to compute.
"""

import argparse
import json
import math
import pickle
import random
import subprocess
from pathlib import Path

from mpmath import mp, mpf, nstr

from accuracy import elliptic, fermi_dirac, owen_t

ROOT = Path(__file__).resolve().parent.parent
SUITES = {**elliptic.SUITES, **fermi_dirac.SUITES, **owen_t.SUITES}

# A call is [function, arguments, field of the result]. Numbers travel as text, for Infinity's sake.
EVALUATOR = """
import { readFileSync } from "node:fs";
import * as special from "./dist/specialfns/index.js";
for (const [name, args, field] of JSON.parse(readFileSync(0, "utf8"))) {
  try {
    const result = special[name](...args);
    console.log(String(field ? result[field] : result));
  } catch {
    console.log("NaN");
  }
}
"""


def cases(name, seed, count):
    """The suite's (function, arguments, field, exact value) rows."""
    draw, exact = SUITES[name]
    cache = ROOT / "build" / "accuracy" / f"{name}-{seed}-{count}.pickle"
    if not cache.exists():
        random.seed(f"{name} {seed}")
        rows = [row for _ in range(count) for row in exact(*draw())]
        cache.parent.mkdir(parents=True, exist_ok=True)
        cache.write_bytes(pickle.dumps(rows))
    return pickle.loads(cache.read_bytes())


def error(name, text, exact):
    """Relative error in units of 2^-52. For doubles, underflow and overflow are right answers."""
    if text == "NaN":
        return math.inf
    if name.startswith("precise"):
        return float(abs(mpf(text) / exact - 1) * 2**52)
    value = float(text)
    if math.isinf(value):
        return 0 if value == float(exact) else math.inf
    return float(abs(value - exact) / max(abs(exact), mpf(2) ** -1022) * 2**52)


def print_errors(tables):
    print("| region | function | inputs | worst error | at |\n| --- | --- | --- | --- | --- |")
    for suite, rows in tables:
        command = ["node", "--input-type=module", "-e", EVALUATOR]
        calls = json.dumps([row[:3] for row in rows])
        output = subprocess.check_output(command, input=calls, text=True, cwd=ROOT)
        errors = {}
        for (name, args, field, exact), text in zip(rows, output.split(), strict=True):
            label = f"{name}.{field}" if field else name
            errors.setdefault(label, []).append((error(name, text, exact), args))
        for label, found in errors.items():
            worst, args = max(found)
            print(f"| {suite} | {label} | {len(found)} | {worst:.2g} | {args} |", flush=True)


def print_values(tables):
    print("region,name,field,args,value")
    for suite, rows in tables:
        for name, args, field, exact in rows:
            value = nstr(exact, 25, min_fixed=0, max_fixed=0, show_zero_exponent=True)
            print(suite, name, field or "", " ".join(map(repr, args)), value, sep=",")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suites", nargs="*", help=f"prefixes of: {', '.join(SUITES)}")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=300, help="inputs to a suite")
    parser.add_argument("--csv", action="store_true", help="print the reference values")
    options = parser.parse_args()
    mp.dps = 40
    chosen = [suite for suite in SUITES if suite.startswith(tuple(options.suites or [""]))]
    tables = ((suite, cases(suite, options.seed, options.count)) for suite in chosen)
    (print_values if options.csv else print_errors)(tables)


main()
