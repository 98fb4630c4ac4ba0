"""Solves, pictures and special functions."""

import re

import numpy as np
import scipy.special
from calculations import shifted
from scipy.sparse.linalg import splu

import resolvent
from resolvent._picture import draw

RANDOM = np.random.default_rng(1)


def solves(case, _):
    system, shift = resolvent.load(case["model"]), complex(*case["shift"].values())
    matrix, b = shifted(system, shift), RANDOM.random((system.matrix.shape[0], 50))

    def ours():
        with resolvent.factorize(system, shift) as factor:
            return factor.solve(b)

    return "SciPy's `splu`", lambda: splu(matrix).solve(b.astype(complex)), ours, {}


def picture(case, folder):
    from matplotlib.figure import Figure

    system = resolvent.load(case["model"])
    values = RANDOM.random(system.matrix.shape[0])
    bands = "options" in case and resolvent.bands(system, **case["options"])

    def theirs():
        figure = Figure(dpi=200)
        axes = figure.subplots()
        if bands:
            axes.plot(bands.energies)
        elif case["peer"] == "map":
            figure.colorbar(axes.imshow(values.reshape(case["model"]["size"])))
        else:
            figure.colorbar(axes.scatter(*system.positions.T[:2], 4, values))
        figure.savefig(f"{folder}theirs.png")

    def ours():
        geometry = {**system.details["geometry"]}
        if system.positions is not None:
            geometry["positions"] = system.positions.ravel()
        sample = {"matrix": system.matrix, "geometry": geometry}
        drawn = bands.plot() if bands else draw("plotDensity", sample, values, {})
        drawn.save(f"{folder}ours.png")

    return "Matplotlib", theirs, ours, {}


def third_kind(phi, n, m):
    sin = np.sin(phi)
    x, y = np.cos(phi) ** 2, 1 - m * sin**2
    rest = n * sin**3 / 3 * scipy.special.elliprj(x, y, 1, 1 - n * sin**2)
    return sin * scipy.special.elliprf(x, y, 1) + rest


def fermi_dirac(k, eta):
    """Of order 1/2, by the trapezoidal rule in √ε: good to about 1e-7 for η up to 25."""
    assert (k == 0.5).all()
    nodes = np.arange(0.1, 7, 0.1) ** 2
    return sum(x * scipy.special.expit(eta - x) for x in nodes) * 0.4 / np.sqrt(np.pi)


def function(case, _):
    columns = [RANDOM.uniform(*ends, case["count"]) for ends in case["ranges"]]
    own = {"third_kind": third_kind, "fermi_dirac": fermi_dirac}
    theirs = own.get(case["peer"]) or getattr(scipy.special, case["peer"])
    ours = getattr(resolvent, re.sub("(?<=[a-z])([A-Z])", r"_\1", case["name"]).lower())
    return "SciPy", lambda: theirs(*columns), lambda: ours(*columns), {}
