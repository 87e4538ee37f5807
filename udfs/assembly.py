"""Sums of cells on a coarser age grid, with which the warehouse assembles schedules."""

import numpy as np
import pyarrow as pa

from .arrow import Function, list_lengths, to_lists, to_numpy


def _regroup(ages: pa.Array, amounts: pa.Array, width: pa.Array, open_age: pa.Array) -> pa.Array:
    """Add each amount to the group that holds its age. Ages may repeat, in any order."""
    widths = to_numpy(width).astype(np.int64)
    last = to_numpy(open_age).astype(np.int64) // widths
    starts = np.cumsum(last + 1) - last - 1
    row = np.repeat(np.arange(len(ages)), list_lengths(ages)[0])
    group = np.minimum(to_numpy(ages.flatten()).astype(np.int64) // widths[row], last[row])
    sums = np.bincount(starts[row] + group, to_numpy(amounts.flatten()), int((last + 1).sum()))
    return to_lists(pa.array(sums, pa.float64()), last + 1)


REGROUP = Function(_regroup, ["BIGINT[]", "DOUBLE[]", "BIGINT", "BIGINT"], "DOUBLE[]")
