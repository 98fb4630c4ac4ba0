"""Each picture by Matplotlib, at our size. A peer draws a result on its axes."""

import numpy as np
import scipy.sparse
from calculations import options_of

import resolvent
from resolvent._picture import draw

FUNCTIONS = {"scf": "self_consistent", "surface": "surface_spectrum"}


def picture(case, folder):
    from matplotlib.figure import Figure

    system = resolvent.load(case["model"])
    if "name" in case:
        calculate = getattr(resolvent, FUNCTIONS.get(case["name"], case["name"]))
        result = calculate(system, **options_of(case))
    else:
        result = np.random.default_rng(1).random(system.matrix.shape[0])
    paint, ours = PICTURES[case["plot"]]

    def theirs():
        figure = Figure(dpi=200)
        coloured = paint(figure.subplots(), result, system)
        if hasattr(coloured, "cmap"):
            figure.colorbar(coloured)
        figure.savefig(f"{folder}theirs.png")

    return (
        "Matplotlib",
        theirs,
        ours and (lambda: ours(result, system).save(f"{folder}ours.png")),
        {},
    )


def site_map(axes, values, system):
    if system.positions is None:
        return axes.imshow(values.reshape(round(values.size**0.5), -1))
    return axes.scatter(*system.positions.T[:2], 4, values.ravel())


def our_map(values, system):
    geometry = {**system.details["geometry"]}
    if system.positions is not None:
        geometry["positions"] = system.positions.ravel()
    return draw("plotDensity", {"matrix": {"size": len(values)}, "geometry": geometry}, values, {})


def curves(x, y):
    return lambda axes, r, _: axes.plot(
        getattr(r, x), getattr(r, y).reshape(len(getattr(r, x)), -1)
    )


def faces(axes, result, _):
    figure = axes.figure
    axes.remove()
    return [own.imshow(np.log(a.T)) for own, a in zip(figure.subplots(3), result.spectrum)][0]


def arrows(axes, result, system):
    flow = scipy.sparse.triu(system.matrix.T.multiply(result.density_matrix), 1).tocoo()
    start, end = (np.array(np.unravel_index(i, result.density.shape)) for i in (flow.row, flow.col))
    axes.quiver(*start, *(end - start) * flow.data.imag)


def needles(axes, result, _):
    x, y, z = np.moveaxis(result.moments, -1, 0)
    return axes.quiver(x, z, y)


def plot(result, _):
    return result.plot()


PICTURES = {
    "plotDensity": (site_map, our_map),
    "plotBands": (curves("distances", "energies"), plot),
    "plotCurve": (curves("energies", "total"), plot),
    "plotTransmission": (curves("energies", "transmission"), plot),
    "plotConductivity": (curves("mu", "conductivity"), plot),
    "plotSpectral": (lambda axes, r, _: axes.imshow(r.spectrum.T, aspect="auto"), plot),
    "plotSurface": (faces, plot),
    "plotCurvature": (lambda axes, r, _: axes.imshow(r.curvature), plot),
    "plotWilsonLoops": (
        lambda axes, r, _: axes.plot(r.loops_at, r.centres, "."),
        lambda r, _: r.plot_loops(),
    ),
    "plotMarker": (lambda axes, r, system: site_map(axes, r.marker, system), plot),
    "plotMoments": (needles, lambda r, _: r.plot("moments")),
    "plotGap": (lambda axes, r, _: axes.imshow(abs(r.gap)), lambda r, _: r.plot("gap")),
    "plotCurrents": (arrows, None),
}
