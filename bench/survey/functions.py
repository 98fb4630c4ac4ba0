"""Special functions. Those that SciPy lacks are made of its Carlson integrals, or by quadrature."""

import re

import numpy as np
import scipy.special
from scipy.special import elliprd, elliprf, elliprj, expit

import resolvent


def function(case, folder):
    name, random = case["name"], np.random.default_rng(1)
    columns = [random.uniform(*ends, case["count"]) for ends in case["ranges"]]
    ours = getattr(resolvent, re.sub("(?<=[a-z])([A-Z])", r"_\1", name).lower())
    title = "mpmath" if name.startswith("precise") else "SciPy"
    more = as_table(columns, folder) if name == "owenT" else {}
    return title, lambda: PEERS[name](*columns), lambda: listed(ours(*columns)), more


def listed(values):
    if isinstance(values, dict):
        return list(values.values())
    return np.asarray(values, float)


def as_table(columns, folder):
    """The command's file, and what a script would spend on reading and writing it."""
    file = f"{folder}{len(columns[0])}.csv"
    np.savetxt(file, np.transpose(columns), "%.17g", ",")

    def text():
        rows = np.loadtxt(file, delimiter=",")
        np.savetxt(f"{folder}out.csv", rows[:, [0, 1, 1]], "%.17g", ",")

    return {"table": file, "text": text}


def carlson(integral, power, phi, m, n=None):
    """sinᵖφ/p times the integral at cos²φ, Δ², 1 and perhaps 1 − n sin²φ."""
    sin = np.sin(phi)
    pole = [] if n is None else [1 - n * sin**2]
    return sin**power / power * integral(np.cos(phi) ** 2, 1 - m * sin**2, 1, *pole)


def elliptic_d(phi, m):
    return carlson(elliprd, 3, phi, m)


def elliptic_j(phi, n, m):
    return carlson(elliprj, 3, phi, m, n)


def elliptic_pi(phi, n, m):
    return carlson(elliprf, 1, phi, m) + n * elliptic_j(phi, n, m)


def elliptic_bdj(phi, n, m):
    d = elliptic_d(phi, m)
    return [scipy.special.ellipkinc(phi, m) - d, d, elliptic_j(phi, n, m)]


def pi_derivatives(phi, n, m):
    """The closed forms, which lose their digits near n = 0 and n = m."""
    f, e = scipy.special.ellipkinc(phi, m), scipy.special.ellipeinc(phi, m)
    pi, square, twice = f + n * elliptic_j(phi, n, m), np.sin(phi) ** 2, np.sin(2 * phi)
    delta = np.sqrt(1 - m * square)
    by_n = e + (m - n) * f / n + (n * n - m) * pi / n - n * delta * twice / (2 - 2 * n * square)
    by_m = e / (m - 1) + pi - m * twice / (2 * (m - 1) * delta)
    return [by_n / (2 * (m - n) * (n - 1)), by_m / (2 * (n - m))]


def complete_d(m):
    return (scipy.special.ellipk(m) - scipy.special.ellipe(m)) / m


def complete_j(n, m):
    return elliprj(0, 1 - m, 1, 1 - n) / 3


def fermi(weight, eta, theta=0, power=1):
    """Of order 1/2, by the trapezoidal rule in √ε: good to about 1e-7 for η up to 25."""
    nodes = np.arange(0.1, 7, 0.1) ** 2
    return 0.2 * sum(x**power * weight(eta - x, 1 + theta * x / 2) for x in nodes)


def filled(t, stretch):
    return expit(t) * np.sqrt(stretch)


def slope(t, stretch):
    f = expit(t)
    return f * (1 - f) * np.sqrt(stretch)


def by_theta(t, stretch):
    return expit(t) / np.sqrt(stretch) / 4


def inverse(value, theta=0):
    """Newton's method on the logarithm, which is concave."""
    eta, step = np.log(value), 1
    while np.abs(step).max() > 1e-7:
        found = fermi(filled, eta, theta)
        step = np.log(value / found) * found / fermi(slope, eta, theta)
        eta = eta + step
    return eta


def precise(k, eta, theta=None):
    import mpmath

    def integral(k, eta, theta):
        def term(t):
            return t**k * mpmath.sqrt(1 + theta * t / 2) / (mpmath.exp(t - eta) + 1)

        return mpmath.quad(term, [0, max(eta, 1), mpmath.inf])

    with mpmath.workdps(23):
        if theta is None:
            return [float(integral(*row, 0)) / GAMMA for row in zip(k, eta)]
        return [float(integral(*row)) for row in zip(k, eta, theta)]


GAMMA = scipy.special.gamma(1.5)
PEERS = {
    "owenT": scipy.special.owens_t,
    "ellipticF": scipy.special.ellipkinc,
    "ellipticE": scipy.special.ellipeinc,
    "ellipticB": lambda phi, m: scipy.special.ellipkinc(phi, m) - elliptic_d(phi, m),
    "ellipticD": elliptic_d,
    "ellipticPi": elliptic_pi,
    "ellipticJ": elliptic_j,
    "ellipticBDJ": elliptic_bdj,
    "ellipticPiDerivatives": pi_derivatives,
    "completeEllipticK": scipy.special.ellipk,
    "completeEllipticE": scipy.special.ellipe,
    "completeEllipticB": lambda m: (
        (scipy.special.ellipe(m) - (1 - m) * scipy.special.ellipk(m)) / m
    ),
    "completeEllipticD": complete_d,
    "completeEllipticPi": lambda n, m: scipy.special.ellipk(m) + n * complete_j(n, m),
    "completeEllipticJ": complete_j,
    "cel": lambda kc, p, a, b: a * elliprf(0, kc**2, 1) + (b - p * a) / 3 * elliprj(0, kc**2, 1, p),
    "carlsonRC": scipy.special.elliprc,
    "carlsonRF": elliprf,
    "carlsonRD": elliprd,
    "carlsonRJ": elliprj,
    "fermiDirac": lambda _, eta: fermi(lambda t, _: expit(t), eta) / GAMMA,
    "fermiDiracDerivative": lambda _, eta: fermi(slope, eta) / GAMMA,
    "inverseFermiDirac": lambda _, value: inverse(GAMMA * value),
    "generalizedFermiDirac": lambda _, eta, theta: fermi(filled, eta, theta),
    "generalizedFermiDiracDerivatives": lambda _, *at: [fermi(slope, *at), fermi(by_theta, *at, 2)],
    "inverseGeneralizedFermiDirac": lambda _, value, theta: inverse(value, theta),
    "preciseFermiDirac": precise,
    "preciseGeneralizedFermiDirac": precise,
}
