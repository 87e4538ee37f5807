"""The Leslie matrix's dominant eigenvectors, in closed form.

The right one is the stable age distribution; the left one is reproductive value.
"""

import numpy as np

from .lotka import horner
from .schedules import Floats, Schedules, at_group


def daughters_to_come(net_maternity: Floats, discount: Floats | None = None) -> Floats:
    """W[i] = Σ φ[j] x^(j-i+1) over j ≥ i. Reproductive value is W / L (Fisher 1930).

    Without a discount x, these are the weights of Espenshade, Olgiati and Levin's equation 5.
    """
    remaining = net_maternity.copy()
    for group in reversed(range(len(remaining))):
        if group + 1 < len(remaining):
            remaining[group] += remaining[group + 1]
        if discount is not None:
            remaining[group] *= discount
    return remaining


def _open_group_excess(schedules: Schedules) -> Floats:
    """What the open group holds beyond L x^last, as it piles up survivors of earlier cohorts."""
    x, survival, last = schedules.discount, schedules.open_survival, schedules.open_group
    pile_up = (1 - survival) / (1 - survival * x)
    excess: Floats = at_group(schedules.person_years, last) * x**last * (pile_up - 1)
    return excess


def stable_size(schedules: Schedules) -> Floats:
    """Σ L[i] x^i: the stable population's counterpart of life expectancy."""
    return horner(schedules.person_years, schedules.discount) + _open_group_excess(schedules)


def stable_shares(schedules: Schedules) -> Floats:
    """The stable age distribution, proportional to L[i] x^i."""
    women: Floats = schedules.person_years * schedules.discount**schedules.groups
    women[schedules.open_group, np.arange(women.shape[1])] += _open_group_excess(schedules)
    return women / np.add.reduce(women)
