"""A simulated table for `load custom`, with any number of places and ten periods of each."""

import sys

import numpy as np
import polars as pl

from popmomentum.warehouse.demo.simulate import AGES, COUNTRIES, YEARS, simulate

PERIODS = range(1975, 2025, 5)

if __name__ == "__main__":
    history, ages = simulate(COUNTRIES[1]), AGES[::5]
    by_age = {
        "population": history.population["female"],
        "person_years": history.person_years["female"],
        "asfr": history.fertility / 5,
    }
    columns = {
        n: np.add.reduceat(v, ages).T[np.isin(YEARS, PERIODS)].ravel() for n, v in by_age.items()
    }
    years = np.repeat([f"{year}-{year + 5}" for year in PERIODS], len(ages))
    one = pl.DataFrame({"year": years, "age": np.tile(ages, len(PERIODS)), **columns})
    places = pl.DataFrame({"location": [f"Simulated {i}" for i in range(int(sys.argv[2]))]})
    places.join(one, how="cross").write_parquet(sys.argv[1])
