"""The simulated world's first place in HMD's and HFD's layouts."""

import numpy as np

from .world import AGES, SEX_RATIO, grouped, inputs, labels

CODE = 384
YEARS = range(1911, 1917)
MODIFIED = "\tLast modified: 12 May 2022;  Methods Protocol: v6 (2017)"


def table(title, header, rows):
    lines = ["  ".join(f"{cell!s:>10}" for cell in row) for row in [header.split(), *rows]]
    return "\n".join([title + MODIFIED, "", *lines, ""])


def by_age(title, header, columns_of, years=YEARS, starts=AGES):
    rows = []
    for year in years:
        data = inputs(CODE, int(str(year)[:4]))
        rows += [[year, *row] for row in zip(labels(starts), *columns_of(data), strict=True)]
    return table(title, f"Year Age {header}", rows)


def by_sex(title, female_of, **shape):
    return by_age(
        title,
        "Female Male Total",
        lambda d: [female_of(d), 1.03 * female_of(d), 2.03 * female_of(d)],
        **shape,
    )


def population(name="Sweden", years=range(1911, 1918), starts=AGES):
    title = f"{name}, Population size (abridged)"
    return by_sex(title, lambda d: grouped(d.women, starts), years=years, starts=starts)


def life_table(name="Sweden", years=YEARS, starts=AGES, sex="Females"):
    def columns(data):
        return data.death_rates[starts], data.lived[starts], grouped(data.lived, starts).round(3)

    return by_age(f"{name}, Life tables (period 1x1), {sex}", "mx lx Lx", columns, years, starts)


def girls_born(year):
    midyear = (inputs(CODE, year).women + inputs(CODE, year + 1).women) / 2
    return midyear @ inputs(CODE, year).fertility / (1 + SEX_RATIO)


def births(name="Sweden", years=YEARS):
    rows = [[year, *(girls_born(year) * np.array([1, SEX_RATIO, 1 + SEX_RATIO]))] for year in years]
    return table(f"{name},  Births (1-year)", "Year Female Male Total", rows)


def fertility(codes=("SWE",), years=YEARS):
    rows = [
        [
            code,
            year,
            {12: "12-", 55: "55+"}.get(age, age),
            f"{inputs(CODE, year).fertility[age]:.6f}",
        ]
        for code in codes
        for year in years
        for age in range(12, 56)
    ]
    title = "Period fertility rates by calendar year and age (Lexis squares)"
    return table(title, "Code Year Age ASFR", rows).replace("\n", "\r\n")


def country(name="Sweden", folder="SWE/"):
    return {
        f"{folder}Population.txt": population(name),
        f"{folder}fltper_1x1.txt": life_table(name),
        f"{folder}Births.txt": births(name),
    }
