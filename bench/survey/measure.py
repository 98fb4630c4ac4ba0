"""measure.py FOLDER/: times the peer and the Python client on each row of its cases.json."""

import json
import subprocess
import sys
import time
import warnings

import builders
import calculations
import functions
import numpy as np
import pictures
import readers

import resolvent

folder = sys.argv[1]
warnings.simplefilter("ignore")


def timed(work, seconds=0.6):
    """The least time of as many runs as fit into `seconds`, or of two if one is short."""
    times, end = [], time.perf_counter() + seconds
    while time.perf_counter() < end or (len(times) < 2 and times[0] < 2):
        start = time.perf_counter()
        value = work()
        times.append(time.perf_counter() - start)
    return min(times), value


def start_up(modules):
    return timed(lambda: subprocess.run([sys.executable, "-c", f"import {modules}"], check=True))[0]


def measure(case):
    """Each kind gives the name of the peer, its work, ours, and what the library needs to know."""
    name, theirs, ours, more = KINDS[case["kind"]](case, folder)
    seconds, expected = timed(theirs)
    client, found = timed(ours) if ours else (None, None)
    if expected is not None and found is not None:
        difference = np.abs(np.ravel(found) - np.ravel(expected)).max()
        if not difference <= 2e-5 * max(1, np.abs(expected).max()):
            raise AssertionError(f"{case['work']}, {case['input']}: off by {difference}")
    script = START_UP.get(name.split()[0], START_UP["SciPy"])
    script += timed(more.pop("text"))[0] if "text" in more else 0
    return {"peer": name, "seconds": seconds, "script": script, "client": client, **more}


def attempt(case):
    try:
        return measure(case)
    except ImportError as error:
        return {"lacks": error.name}


KINDS = {
    "calculation": calculations.calculation,
    "solves": calculations.solves,
    "reader": readers.reader,
    "table": readers.table,
    "builder": builders.builder,
    "picture": pictures.picture,
    "function": functions.function,
}
START_UP = {"NumPy": start_up("numpy"), "SciPy": start_up("scipy.sparse.linalg")}
resolvent.info()
with open(f"{folder}cases.json") as file:
    print(json.dumps([attempt(case) for case in json.load(file)]))
