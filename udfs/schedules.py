"""A batch of schedules, and the quantities that every measure starts from.

Arrays by age have one row per age group and one column per schedule, so that a step over ages
is one contiguous operation over the whole batch. Shorter schedules are padded with zeros.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .lotka import solve_lotka

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


def at_group(by_age: Floats, group: Ints) -> Floats:
    """Each schedule's value in an age group of its own."""
    return by_age[group, np.arange(len(group))]


def sum_of_products(left: Floats, right: Floats) -> Floats:
    """Σ left · right over ages, for each schedule."""
    total: Floats = np.einsum("as,as->s", left, right)
    return total


def divide_or_zero(numerator: Floats, denominator: Floats) -> Floats:
    return np.divide(numerator, denominator, out=np.zeros_like(numerator), where=denominator > 0)


@dataclass(frozen=True)
class Schedules:
    """Women n, person-years L (radix 1) and daughters per woman per year m, by age."""

    population: Floats
    given_person_years: Floats
    maternity: Floats
    age_width: Floats
    lengths: Ints
    """The number of age groups in each of the three lists, one row a list."""

    @cached_property
    def groups(self) -> Ints:
        """Age group numbers, as a column that broadcasts over schedules."""
        return np.arange(len(self.population))[:, None]

    @cached_property
    def is_reached(self) -> Flags:
        """The age groups before the first zero in L, at which the table closes."""
        positive = self.given_person_years > 0
        return positive if positive.all() else np.logical_and.accumulate(positive)

    @cached_property
    def person_years(self) -> Floats:
        given = self.given_person_years
        return given if self.is_reached.all() else given * self.is_reached

    @cached_property
    def open_group(self) -> Ints:
        """The last group with person-years or, if it is fertile, the empty one after it."""
        last: Ints = np.maximum(self.is_reached.sum(axis=0, dtype=np.int16) - 1, 0).astype(np.int64)
        is_closed = (at_group(self.maternity, last) > 0) & (last + 1 < self.lengths[0])
        return np.where(is_closed, last + 1, last)

    @cached_property
    def open_survival(self) -> Floats:
        """s = L[last] / (L[last - 1] + L[last]), at which the last two groups enter the last."""
        last = at_group(self.person_years, self.open_group)
        return last / (at_group(self.person_years, self.open_group - 1) + last)

    @cached_property
    def net_maternity(self) -> Floats:
        """φ[i] = (L[i] m[i] + L[i+1] m[i+1]) / 2: a newborn girl's daughters in step i + 1.

        It stops at the batch's last fertile group, which halves the work of what follows.
        """
        end = np.flatnonzero(self.maternity.any(axis=1)).max(initial=0) + 1
        halves: Floats = self.person_years[:end] * self.maternity[:end]
        halves *= 0.5
        daughters = halves.copy()
        daughters[:-1] += halves[1:]
        return daughters

    @cached_property
    def cohort_births(self) -> Floats:
        """n / L: the yearly births that would keep up each group still able to bear children."""
        end = len(self.net_maternity)
        if self.is_reached[end - 1].all():
            return self.population[:end] / self.person_years[:end]
        return divide_or_zero(self.population[:end], self.person_years[:end])

    @cached_property
    def nrr(self) -> Floats:
        """NRR = Σ L m."""
        return np.add.reduce(self.net_maternity)

    @cached_property
    def population_size(self) -> Floats:
        return np.add.reduce(self.population)

    @cached_property
    def life_expectancy(self) -> Floats:
        return np.add.reduce(self.person_years)

    @cached_property
    def discount(self) -> Floats:
        """1 / λ, with λ the stable population's growth over one step."""
        return solve_lotka(self.net_maternity)
