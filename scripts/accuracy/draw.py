"""Random inputs. A suite is (draw, exact): `exact` turns a draw into rows to check."""

from random import choice, uniform


def decades(low, high):
    """Log-uniform between 10^low and 10^high."""
    return 10 ** uniform(low, high)


def signed(value):
    return choice([-1, 1]) * value


def one_of(*draws):
    return choice(draws)()
