"""Momentum from dense matrices, written apart from the engine, and schedules to try it on."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa

ARGUMENTS = "population, person_years, maternity, age_width"


class Schedule(NamedTuple):
    population: np.ndarray
    person_years: np.ndarray
    maternity: np.ndarray
    age_width: float


def leslie(person_years, maternity):
    lived, size = person_years, len(person_years)
    matrix = np.zeros((size, size))
    for i in range(size - 1):
        matrix[i + 1, i] = lived[i + 1] / lived[i]
        matrix[0, i] = lived[0] / 2 * (maternity[i] + maternity[i + 1] * lived[i + 1] / lived[i])
    matrix[-1, -2:] = lived[-1] / lived[-2:].sum()
    return matrix


def dense_step(women, men, lived, male_lived, maternity, sex_ratio, width=5):
    """Women, men and births after one step."""
    women, men = leslie(lived, maternity) @ women, leslie(male_lived, 0 * maternity) @ men
    men[0] = women[0] / lived[0] * sex_ratio * male_lived[0]
    return women, men, women[0] / lived[0] * width * (1 + sex_ratio)


def dominant(matrix):
    """The eigenvalue, and the matrix that projects a population onto its stable equivalent."""
    values, right = np.linalg.eig(matrix)
    left_values, left = np.linalg.eig(matrix.T)
    u, v = right[:, values.real.argmax()].real, left[:, left_values.real.argmax()].real
    return values.real.max(), np.outer(u, v) / (v @ u)


def dense_momentum(population, person_years, maternity, age_width):
    end = np.flatnonzero(person_years)[-1] + 1
    women, lived, daughters = population[:end], person_years[:end], maternity[:end]
    nrr = lived @ daughters
    growth, to_stable = dominant(leslie(lived, daughters))
    _, to_stationary = dominant(leslie(lived, daughters / nrr))
    p, q = population.sum(), (to_stable @ women).sum()
    s1, s2 = (to_stationary @ women).sum(), (to_stationary @ to_stable @ women).sum()
    return {
        "total_momentum": s1 / p,
        "stable_momentum": s2 / q,
        "nonstable_momentum": q / p,
        "nrr": nrr,
        "intrinsic_rate": np.log(growth) / age_width,
    }


def random_schedule(rng, nrr=None, width=None, zeros=None):
    width = width or int(rng.choice([1, 5]))
    ages = np.arange(0, rng.choice([90, 100, 110]) + 1, width)
    hazard = rng.uniform(0.001, 0.01) + rng.uniform(3e-5, 1e-4) * np.exp(0.1 * ages)
    lived = width * rng.uniform(0.75, 1) * np.exp(-np.cumsum(hazard * width))
    lived[-1] = lived[-2] * rng.uniform(0.1, 1.5)
    lived[len(ages) - (rng.integers(3) if zeros is None else zeros) :] = 0
    pattern = np.exp(-(((ages - rng.uniform(25, 32)) / 9) ** 2)) * ((ages >= 15) & (ages < 50))
    nrr = nrr or np.exp(rng.uniform(np.log(0.1), np.log(5)))
    women = 1e5 * np.exp(-rng.uniform(0, 0.04) * ages) * rng.uniform(0.5, 1.5, len(ages))
    return Schedule(women, lived, pattern * nrr / (pattern @ lived), width)


def random_schedules(seed, count=60, **fixed):
    rng = np.random.default_rng(seed)
    return [random_schedule(rng, **fixed) for _ in range(count)]


def as_table(schedules):
    return pa.Table.from_pylist([schedule._asdict() for schedule in schedules])


def evaluate(connection, expression, schedules):
    """One value a schedule; `@` stands for its four arguments."""
    connection.register("cases", as_table(schedules))
    rows = connection.execute(f"SELECT {expression.replace('@', ARGUMENTS)} FROM cases").fetchall()
    return [row[0] for row in rows]
