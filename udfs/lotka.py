"""Lotka's equation, solved for a whole batch at once."""

import numpy as np
from numpy.typing import NDArray

# Newton's error is about the square of its last step, so this leaves rounding error alone.
LAST_STEP = 1e-8
MAX_ITERATIONS = 100


def horner(coefficients: NDArray[np.float64], x: NDArray[np.float64]) -> NDArray[np.float64]:
    """Σ coefficients[i] · x^i over ages, for each schedule."""
    total: NDArray[np.float64] = coefficients[-1].copy()
    for coefficient in coefficients[-2::-1]:
        total *= x
        total += coefficient
    return total


def solve_lotka(net_maternity: NDArray[np.float64]) -> NDArray[np.float64]:
    """The x = 1/λ at which Σ φ[i] x^(i+1) = 1 (Preston, Heuveline and Guillot 2001, ch. 7).

    The sum's logarithm is convex and nearly straight in ln x, so Newton's method converges from
    x = 1 for any NRR, in about four steps. A schedule stops moving once it has converged, so its
    result does not depend on the rest of the batch.
    """
    first = int(net_maternity.any(axis=1).argmax())
    fertile = net_maternity[first:]
    weighted = fertile * np.arange(first + 1, len(net_maternity) + 1)[:, None]
    log_x = np.zeros(net_maternity.shape[1])
    x = np.ones_like(log_x)
    is_moving = np.ones(len(x), dtype=bool)
    for _ in range(MAX_ITERATIONS):
        daughters = horner(fertile, x)
        mean_steps = horner(weighted, x) / daughters
        step = (np.log(daughters) + (first + 1) * log_x) / mean_steps
        log_x -= step * is_moving
        x = np.exp(log_x)
        is_moving &= np.abs(step) > LAST_STEP
        if not is_moving.any():
            break
    return np.where(is_moving, np.nan, x)
