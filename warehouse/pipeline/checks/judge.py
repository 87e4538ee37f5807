"""From a batch's diagnostics to its findings, in words."""

import logging
import warnings
from typing import TYPE_CHECKING

import pyarrow as pa
from duckdb import DuckDBPyConnection

from ...store.sql_files import Record, build, column, read_sql, records
from .suites import CHECKS, Check

if TYPE_CHECKING:
    from .expectations import Validator

VERDICTS = pa.schema(
    {
        "period_id": pa.int64(),
        "check_name": pa.string(),
        "severity": pa.string(),
        "message": pa.string(),
        "value": pa.float64(),
        "bound": pa.float64(),
        "age": pa.int32(),
        "source_file": pa.string(),
    }
)
# Data Docs name failing rows by this label, so it keeps nothing that could be markup.
LABEL = r"""regexp_replace(concat_ws(' ', location_code, variant, year), '[^\pL\pN ]', '_', 'g')
    || ' #' || period_id"""
# Great Expectations passes NaN, as it does NULL, which here means that a check does not apply.
VALUES = ", ".join(
    f"CASE WHEN isnan(({c.name}).value) THEN 1e308 ELSE ({c.name}).value END AS {c.name}"
    for c in CHECKS
)


def new_validator() -> "Validator":
    show_warning = warnings.showwarning
    from .expectations import Validator

    if warnings.showwarning is not show_warning:  # the import diverts all warnings to a log
        logging.captureWarnings(False)
    return Validator()


def write_verdicts(bench: DuckDBPyConnection, validator: "Validator", run_name: str) -> None:
    """Fill the temporary table `verdicts` from `diagnostics`."""
    values = bench.sql(
        f"SELECT {LABEL} AS schedule, {VALUES} FROM diagnostics JOIN periods USING (period_id)"
    ).to_arrow_table()
    failed = validator.failures(values, run_name) if column(bench, "FROM periods LIMIT 1") else {}
    verdicts = []
    for check in (check for check in CHECKS if check.name in failed):
        period_ids = [int(label.rpartition("#")[2]) for label in failed[check.name]]
        details = read_sql("judge/details").format(check=check.name)
        verdicts += [_verdict(check, row) for row in records(bench, details, [period_ids])]
    bench.register("all_verdicts", pa.Table.from_pylist(verdicts, VERDICTS))
    build(bench, "judge/verdicts")


def _verdict(check: Check, details: Record) -> Record:
    value, age, source_file = details["value"], details["age"], details["source_file"]
    bound = check.low if check.low is not None and value < check.low else check.high
    last_age = age + int(value) - 1 if check.name == "missing_ages" and age is not None else None
    finding = check.finding.format(**details, bound=bound, last_age=last_age)
    place = f"In {source_file}, " if source_file else ""
    sentence = f"{place}{finding}. {check.reason}"
    return {
        "period_id": details["period_id"],
        "check_name": check.name,
        "severity": check.severity,
        "message": sentence[0].upper() + sentence[1:],
        "value": value,
        "bound": bound,
        "age": age,
        "source_file": source_file,
    }
