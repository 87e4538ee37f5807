"""A small simulated world, at single ages. Real codes and names label made-up numbers."""

from functools import cache
from typing import NamedTuple

import numpy as np

from .reference import dense_momentum

PLACES = {384: "Côte d'Ivoire", 516: "Namibia", 900: "World"}
AGES = np.arange(101)
FIVE = list(range(0, 101, 5))
ABRIDGED = [0, 1, *FIVE[1:]]
SEX_RATIO = 1.04


class Inputs(NamedTuple):
    women: np.ndarray
    men: np.ndarray
    lived: np.ndarray
    """Radix 100,000."""
    male_lived: np.ndarray
    death_rates: np.ndarray
    fertility: np.ndarray


def inputs(code, year):
    level = 1 + (code % 7) / 10 - (year % 50) / 200
    rates = level * (0.04 * np.exp(-1.2 * AGES) + 0.002 + 3e-5 * np.exp(0.098 * AGES))

    def lived(rates):
        alive = np.exp(-np.append(0, np.cumsum(rates[:-1])))
        deaths = alive - np.append(alive[1:], 0)
        return (1e5 * deaths / rates).round(3)

    women = (
        lived(rates) * code / 100 * np.exp(-0.02 * level * AGES) * (1 + 0.1 * np.sin(AGES / 7))
    ).round()
    fertility = 0.16 * level * np.exp(-(((AGES - 28) / 10) ** 2)) * ((AGES >= 15) & (AGES < 50))
    fertility = np.repeat(grouped(fertility, FIVE) / 5, 5)[:101].round(6)
    men = (women * (1.04 - AGES / 500)).round()
    return Inputs(women, men, lived(rates), lived(1.2 * rates), rates.round(8), fertility)


def grouped(values, starts):
    return np.add.reduceat(values, starts)


def spans(starts):
    return [*np.diff(starts).tolist(), -1]


def labels(starts):
    return [
        f"{age}+" if span < 0 else str(age) if span == 1 else f"{age}-{age + span - 1}"
        for age, span in zip(starts, spans(starts), strict=True)
    ]


def grouped_rates(data, starts):
    return grouped(data.death_rates * data.lived, starts) / grouped(data.lived, starts)


@cache
def expected(code, year, width=5, open_age=100, sex_ratio=SEX_RATIO):
    data, starts = inputs(code, year), list(range(0, open_age + 1, width))
    maternity = grouped(data.fertility, starts) / width / (1 + sex_ratio)
    return dense_momentum(
        grouped(data.women, starts), grouped(data.lived, starts) / 1e5, maternity, width
    )
