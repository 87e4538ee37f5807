"""Between DuckDB's Arrow batches and the engine's NumPy arrays."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from inspect import Parameter, Signature
from threading import Lock
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa
from duckdb.func import FunctionNullHandling, PythonUDFType

from .arrays import Flags, Floats, Ints
from .problems import MAX_AGE_GROUPS

ENGINE = Lock()
SECONDS_TO_STAND_BACK = 0.01

# Once glibc has freed a block this large, it keeps smaller ones for reuse. Otherwise it hands
# each batch's arrays back to the kernel, and faulting them in again is slow.
np.empty(16 * 2**20, dtype=np.uint8)


@contextmanager
def _alone() -> Iterator[None]:
    """NumPy drops the GIL in every small operation, and threads that trade it run slower than one
    alone. Even taking turns by the batch costs a fifth, so a thread that must wait stands back."""
    while not ENGINE.acquire(blocking=False):
        time.sleep(SECONDS_TO_STAND_BACK)
    try:
        yield
    finally:
        ENGINE.release()


@dataclass(frozen=True)
class Function:
    """A SQL function over Arrow arrays. Its body never sees a NULL argument."""

    body: Callable[..., pa.Array]
    parameters: list[str]
    returns: str

    @property
    def name(self) -> str:
        return self.body.__name__

    @cached_property
    def _callable(self) -> Callable[..., pa.Array]:
        """Kept for good: DuckDB lets go of it when the connection that added it closes, although
        other connections to the same database can still call it."""

        def call(*columns: pa.ChunkedArray) -> pa.Array:
            with _alone(), np.errstate(all="ignore"):
                return self._call_where_not_null([_one_chunk(column) for column in columns])

        # DuckDB counts a function's parameters from its signature.
        call.__signature__ = Signature(  # type: ignore[attr-defined]
            [Parameter(f"_{i}", Parameter.POSITIONAL_ONLY) for i in range(len(self.parameters))]
        )
        return call

    @cached_property
    def _types(self) -> list[Any]:
        return [duckdb.sqltype(name) for name in (*self.parameters, self.returns)]

    def add_to(self, connection: duckdb.DuckDBPyConnection) -> None:
        *parameters, returns = self._types
        connection.create_function(
            self.name,
            self._callable,
            parameters,
            returns,
            type=PythonUDFType.ARROW,
            null_handling=FunctionNullHandling.SPECIAL,
        )

    def _call_where_not_null(self, columns: list[pa.Array]) -> pa.Array:
        if not any(column.null_count for column in columns) and len(columns[0]):
            return self._call_body(columns)
        is_null = np.any([to_numpy(column.is_null()) for column in columns], axis=0)
        if is_null.all():
            return pa.nulls(len(is_null))
        results = self._call_body([column.filter(~is_null) for column in columns])
        return results.take(pa.array(np.cumsum(~is_null) - 1, mask=is_null))

    def _call_body(self, columns: list[pa.Array]) -> pa.Array:
        if len(columns[0]) > 1:
            return self.body(*columns)
        # NumPy adds up a lone schedule in another order, which would change its last digit.
        return self.body(*(column.take([0, 0]) for column in columns)).slice(0, 1)


def _one_chunk(column: pa.ChunkedArray) -> pa.Array:
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def to_numpy(column: pa.Array) -> Floats:
    """A flat column; a NULL number becomes NaN."""
    values: Floats = column.to_numpy(zero_copy_only=False)
    return values


def _offsets(*columns: pa.Array) -> Ints:
    return np.array([column.offsets.to_numpy() for column in columns], dtype=np.int64)


def list_lengths(*columns: pa.Array) -> Ints:
    """One row for each column of lists."""
    return np.diff(_offsets(*columns))


def _is_filled(lengths: Ints, depth: int) -> Flags:
    return np.arange(depth) < lengths[:, None]


def to_arrays_by_age(*columns: pa.Array) -> tuple[list[Floats], Ints]:
    """Columns of lists as equally deep arrays, one column a list, and the lists' lengths."""
    offsets = _offsets(*columns)
    lengths = offsets[:, 1:] - offsets[:, :-1]
    # Lists over the limit are about to be refused; they must not size the arrays first.
    depth = min(max(int(lengths.max()), 2), MAX_AGE_GROUPS)
    is_regular = (lengths == depth).all()
    arrays = []
    for column, starts, counts in zip(columns, offsets, lengths, strict=True):
        cells = to_numpy(column.values)[starts[0] : starts[-1]]
        if is_regular:
            by_row = cells.reshape(-1, depth)
        else:
            if counts.max() > depth:
                cells = cells[np.arange(starts[0], starts[-1]) - starts[:-1].repeat(counts) < depth]
            by_row = np.zeros((len(column), depth))
            by_row[_is_filled(counts, depth)] = cells
        arrays.append(np.ascontiguousarray(by_row.T))
    return arrays, lengths


def to_numbers(values: Floats) -> pa.Array:
    if not np.isfinite(values).all():
        raise ValueError("the result is too large for a DOUBLE")
    return pa.Array.from_buffers(pa.float64(), len(values), [None, pa.py_buffer(values)])


def to_struct(fields: Mapping[str, Floats]) -> pa.Array:
    cells = to_numbers(np.concatenate(list(fields.values())))  # checked and wrapped at one go
    rows = len(cells) // len(fields)
    return to_records({name: cells.slice(i * rows, rows) for i, name in enumerate(fields)})


def to_optional_struct(fields: Mapping[str, Floats]) -> pa.Array:
    return to_records({name: to_optional_numbers(values) for name, values in fields.items()})


def to_lists(cells: pa.Array, lengths: Ints, is_null: Flags | None = None) -> pa.Array:
    offsets = np.append(0, np.cumsum(lengths)).astype(np.int32)
    return pa.ListArray.from_arrays(
        offsets, cells, mask=None if is_null is None else pa.array(is_null)
    )


def unpad(by_age: Floats, lengths: Ints) -> Floats:
    """The cells of every list, end to end."""
    return by_age.T[_is_filled(lengths, len(by_age))]


def to_struct_lists(fields: Mapping[str, Floats], lengths: Ints) -> pa.Array:
    cells = to_struct({name: unpad(values, lengths) for name, values in fields.items()})
    return to_lists(cells, lengths)


def to_optional_lists(by_age: Floats, lengths: Ints, is_known: Flags) -> pa.Array:
    lengths = lengths * is_known
    return to_lists(pa.array(unpad(by_age, lengths)), lengths, ~is_known)


def to_records(fields: dict[str, object]) -> pa.Array:
    columns = [each if isinstance(each, pa.Array) else pa.array(each) for each in fields.values()]
    return pa.StructArray.from_arrays(columns, list(fields))


def to_optional_numbers(values: Floats) -> pa.Array:
    """NaN becomes NULL."""
    return pa.array(values, mask=np.isnan(values))
