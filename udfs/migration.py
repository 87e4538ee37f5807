"""The stationary population that constant migrants lead to, at fertility below replacement
(Espenshade, Bouvier and Arthur 1982), and what would hold today's size (Parr 2021)."""

import numpy as np

from .arrays import Floats, over_ages, sum_of_products
from .cohorts import People, Rates
from .leslie import Leslie


def _first_generation(matrix: Leslie, migrants: Floats) -> Floats:
    """The migrants themselves, of every step so far, who are still alive."""
    settled = migrants.copy()
    for group, survival in enumerate(matrix.survival, 1):
        settled[group] += survival * settled[group - 1]
    settled[matrix.open_group, np.arange(settled.shape[1])] /= 1 - matrix.open_survival
    return settled


def with_constant_migrants(today: People, rates: Rates, migrants: People) -> dict[str, Floats]:
    """The limit is the first generation plus its descendants, F + D · k / (1 - k · NRR), with k
    the level of fertility and D the stationary population of F's own children. NaN if none."""
    of_women = rates.matrix(rates.person_years, rates.maternity)
    of_men = rates.matrix(rates.male_person_years, rates.maternity)
    settled = _first_generation(of_women, migrants.women)
    first = over_ages(settled + _first_generation(of_men, migrants.men))
    girls_a_year = of_women.step(settled)[0] / rates.person_years[0]
    children = girls_a_year * over_ages(
        rates.person_years + rates.sex_ratio * rates.male_person_years
    )

    nrr, present = sum_of_products(rates.person_years, rates.maternity), over_ages(np.add(*today))
    size = first + children / (1 - nrr)
    size = np.where((nrr < 1) & (children >= 0) & (size >= 0), size, np.nan)
    level = (present - first) / (children + (present - first) * nrr)
    level = np.where((present > first) & (level > 0), level, np.nan)
    yearly = over_ages(np.add(*migrants)) / rates.age_width
    return {
        "stationary_size": size,
        "holding_migrants": np.where(size > 0, yearly * present / size, np.nan),
        "holding_nrr": level * nrr,
        "holding_tfr": level * rates.age_width * over_ages(rates.maternity) * (1 + rates.sex_ratio),
    }
