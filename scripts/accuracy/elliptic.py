"""The elliptic integrals from mpmath's Carlson integrals, with digits to spare for cancellation."""

import math
from random import choice, uniform

from mpmath import cos, elliprc, elliprd, elliprf, elliprj, mp, mpf, nint, pi, sin, sqrt

from .draw import decades, one_of, signed


def carlson_rj(x, y, z, p):
    if p > 0:
        return elliprj(x, y, z, p)
    x, z, y = sorted([x, y, z])  # DLMF 19.20.14
    q = z + (z - x) * (y - z) / (z - p)
    logarithm = 3 * elliprc(x * y / z, p * q / z).real if x else 0
    return ((q - z) * elliprj(x, y, z, q) - 3 * elliprf(x, y, z) + logarithm) / (z - p)


def associates(s, c, n, m):
    """F, D, J, J at n = m, and the algebraic term of ∂Π/∂n."""
    x, d2, gap = c * c, 1 - m * s * s, 1 - n * s * s
    third = [elliprd(x, d2, 1), carlson_rj(x, d2, 1, gap), elliprd(x, 1, d2)]
    return [s * elliprf(x, d2, 1), *(s**3 * r / 3 for r in third), s * c * sqrt(d2) / gap]


def spare_digits(*values):
    return 70 + int(sum(abs(math.log10(abs(value))) for value in values if value))


def incomplete(phi, n, m):
    # The nudges step off the removable singularities at n = m, n = 1 and m = 1.
    with mp.workdps(spare_digits(phi, phi, n, m) + 60 * ((n == m) + (n == 1))):
        n_, m_ = mpf(n) * (1 - mpf(10) ** -56), mpf(m) * (1 - mpf(10) ** -57)
        n_ = n_ or mpf(10) ** -40 / (1 + abs(m_))
        turns = nint(phi / pi)
        parts = associates(sin(phi - turns * pi), abs(cos(phi)), n_, m_)
        if turns:
            parts = [a + 2 * turns * b for a, b in zip(parts, associates(1, mpf(0), n_, m_))]
        F, D, J, Jm, algebraic = parts
        by_m = (n_ * J - m_ * Jm) / (2 * (n_ - m_))
        top = n_ * (F - D - algebraic) + (n_ - m_) * D + (n_ * n_ - m_) * J
        by_n = top / (2 * (1 - n_) * (n_ - m_))
        return [
            ("ellipticB", [phi, m], None, F - D),
            ("ellipticD", [phi, m], None, D),
            ("ellipticF", [phi, m], None, F),
            ("ellipticE", [phi, m], None, F - m_ * D),
            ("ellipticJ", [phi, n, m], None, J),
            ("ellipticPi", [phi, n, m], None, F + n_ * J),
            ("ellipticPiDerivatives", [phi, n, m], "n", by_n),
            ("ellipticPiDerivatives", [phi, n, m], "m", by_m),
        ]


def complete(n, m):
    with mp.workdps(spare_digits(n, m)):
        K, D, J, _, _ = associates(1, mpf(0), mpf(n), mpf(m))
        values = {"B": K - D, "D": D, "K": K, "E": K - m * D, "J": J, "Pi": K + n * J}
        return [
            (f"completeElliptic{name}", [n, m] if name in ("J", "Pi") else [m], None, value)
            for name, value in values.items()
        ]


def cel(kc, p, a, b):
    with mp.workdps(spare_digits(kc, kc, p, a, b)):
        k2, P = mpf(kc) ** 2, mpf(p)
        value = a * elliprf(0, k2, 1) + (b - P * a) * carlson_rj(mpf(0), k2, mpf(1), P) / 3
        return [("cel", [kc, p, a, b], None, value)]


def carlson(x, y, z, p):
    with mp.workdps(spare_digits(x, y, z, p)):
        X, Y, Z, P = map(mpf, (x, y, z, p))
        return [
            ("carlsonRF", [x, y, z], None, elliprf(X, Y, Z)),
            ("carlsonRD", [x, y, z], None, elliprd(X, Y, Z)),
            ("carlsonRJ", [x, y, z, p], None, carlson_rj(X, Y, Z, P)),
            ("carlsonRC", [x, p], None, elliprc(X, P).real),
        ]


def below_one(reach=10):
    return one_of(
        lambda: uniform(-1, 1),
        lambda: uniform(0, 1),
        lambda: 1 - decades(-15.5, 0),
        lambda: signed(decades(-reach, 0)),
        lambda: -decades(0, reach),
    )


def amplitude():
    return signed(
        one_of(
            lambda: uniform(0, math.pi / 2),
            lambda: decades(-12, 0),
            lambda: math.pi / 2 + signed(decades(-16, 0)),
            lambda: uniform(0, 10),
            lambda: decades(1, 18),
        )
    )


def short_of_pole():
    m = below_one()
    return amplitude(), choice([below_one(), below_one(), below_one(), m]), m


def at_zero_and_one():
    phi = one_of(lambda: uniform(0, math.pi / 2), lambda: math.pi / 2 - decades(-16, 0))
    return phi, choice([0, 1, below_one()]), choice([0, 1, below_one()])


def m_above_one():
    m = 1 + decades(-12, 10)
    fraction = one_of(lambda: uniform(0, 1), lambda: 1 - decades(-12, 0))
    phi = math.atan(1 / math.sqrt(m - 1)) * fraction
    return phi, one_of(below_one, lambda: m * uniform(0, 1)), m


def principal_value():
    n = 1 + one_of(lambda: decades(-12, 10), lambda: decades(-1, 1))
    pole = math.atan(1 / math.sqrt(n - 1))
    if uniform(0, 1) < 0.15:
        m = 1 + (n - 1) * uniform(0, 1)
        return uniform(pole, math.atan(1 / math.sqrt(m - 1))), n, m
    phi = one_of(
        lambda: uniform(pole, math.pi / 2),
        lambda: pole * (1 + signed(decades(-15, 0))),
        lambda: uniform(-10, 10),
    )
    return phi, n, below_one()


def extreme_n_and_m():
    return one_of(lambda: below_one(100), lambda: decades(0, 100)), below_one(100)


def extreme():
    return one_of(amplitude, lambda: decades(-150, 0)), *extreme_n_and_m()


def positive(reach):
    return [decades(-reach, reach) for _ in range(4)]


SUITES = {
    "elliptic-standard": (lambda: [uniform(0, top) for top in (math.pi / 2, 1, 1)], incomplete),
    "elliptic-below-one": (short_of_pole, incomplete),
    "elliptic-zero-and-one": (at_zero_and_one, incomplete),
    "elliptic-m-above-one": (m_above_one, incomplete),
    "elliptic-principal": (principal_value, incomplete),
    "elliptic-extreme": (extreme, incomplete),
    "complete": (lambda: (choice([below_one(), 1 + decades(-12, 10)]), below_one()), complete),
    "complete-extreme": (extreme_n_and_m, complete),
    "complete-cel": (lambda: positive(choice([1, 10, 100])), cel),
    "carlson-positive": (lambda: positive(choice([1, 10])), carlson),
    "carlson-principal": (lambda: (*positive(2)[:3], -decades(-2, 2)), carlson),
    "carlson-extreme": (lambda: positive(300), carlson),
}
