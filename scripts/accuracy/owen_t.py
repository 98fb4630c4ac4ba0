"""Owen's T by Komelj's series, which shares nothing with the Gauss rule under test."""

from random import uniform

from mpmath import erfc, exp, mpf, pi, sqrt

from .draw import decades, one_of, signed


def owen_t(h, a):
    def tail(x):
        return erfc(x / sqrt(2)) / 2 if x < 100 else 0

    if a * h > 13:
        return tail(h) / 2
    if a > 1:
        return (tail(h) + tail(a * h)) / 2 - tail(h) * tail(a * h) - owen_t(a * h, 1 / a)
    p, rate = a * a / (1 + a * a), (a * h) ** 2 / 2
    poisson = inner = c = total = mpf(1)
    j = 0
    while j < rate or c * inner > 1e-26 * total:
        j += 1
        poisson *= rate / j
        inner = p * inner + poisson
        c = c * 2 * j / (2 * j + 1)
        total += c * inner
    return exp(-h * h / 2 - rate) * total * a / (2 * pi * (1 + a * a))


def exact(h, a):
    return [("owenT", [h, a], None, owen_t(abs(mpf(h)), abs(mpf(a))) * (1 if a > 0 else -1))]


def anywhere():
    h = one_of(lambda: uniform(0, 38.6), lambda: decades(-3, 1), lambda: decades(-300, 0))
    a = one_of(
        lambda: decades(-300, 300),
        lambda: decades(-2, 2),
        lambda: 1 + signed(decades(-16, 0)),
        lambda: uniform(0, 9) / h,
    )
    return signed(h), signed(a)


SUITES = {
    "owen-t-small": (lambda: (uniform(0, 1.5), decades(-1, 1)), exact),
    "owen-t-central": (lambda: (uniform(0, 9), uniform(0, 1.5)), exact),
    "owen-t-anywhere": (anywhere, exact),
}
