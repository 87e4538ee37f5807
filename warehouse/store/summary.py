"""What is loaded, withheld and missing, in sentences."""

from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from duckdb import DuckDBPyConnection

from .sql_files import read_sql, records

if TYPE_CHECKING:
    from ...loaders.walk import Skipped

Record = dict[str, Any]

MOST_FINDINGS_SHOWN = 10
MOST_NAMES_SHOWN = 4
WHAT_FILLS_A_GAP = {
    "un": {
        "population": "Population1JanuaryByAge5GroupSex, PopulationByAgeSex or popF.txt",
        "mortality": "Life_Table_Abridged or mxF.txt, or e0 with --model-life-tables",
        "fertility": "Fertility_by_Age5, or tfr.txt with percentASFR.txt",
        "sex ratio at birth": "Demographic_Indicators, Period_Indicators or sexRatio.txt",
    },
    "hmd": {
        "population": "Population.txt",
        "mortality": "fltper_1x1.txt or Mx_1x1.txt",
        "fertility": "HFD's asfrRR.txt, or Births.txt",
    },
    "custom": {
        "population": "a population column",
        "mortality": "a person_years or mx column",
        "fertility": "an asfr column",
    },
}


def count(number: int, noun: str) -> str:
    plural = f"{noun[:-1]}ies" if noun.endswith("y") else f"{noun}s"
    return f"{number:,} {noun if number == 1 else plural}"


def _some(names: Sequence[str]) -> str:
    rest = len(names) - MOST_NAMES_SHOWN
    return ", ".join(names[:MOST_NAMES_SHOWN]) + (f" and {rest:,} more" if rest > 0 else "")


def dataset_report(
    connection: DuckDBPyConnection, report: str, datasets: Collection[str]
) -> list[Record]:
    """The rows of one of `queries/status` for these datasets."""
    rows = records(connection, read_sql(f"status/{report}"))
    return [row for row in rows if row["dataset"] in datasets]


def describe_skipped(skipped: Sequence["Skipped"]) -> list[str]:
    by_reason: dict[str, list[str]] = {}
    for file in skipped:
        by_reason.setdefault(file.reason, []).append(file.name)
    groups = "; ".join(f"{_some(names)} ({reason})" for reason, names in by_reason.items())
    return [f"Skipped {count(len(skipped), 'file')} with no input: {groups}."] if skipped else []


def describe_datasets(connection: DuckDBPyConnection, status: Sequence[Record]) -> Iterator[str]:
    for row in status:
        places = (
            f"{count(row['countries'], 'country')} and {count(row['other_places'], 'other place')}"
        )
        extent = f" for {places}, {row['years']} ({row['variants']})" if row["schedules"] else ""
        yield (
            f"{row['dataset']}: {count(row['schedules'], 'schedule')}{extent}; "
            f"{row['modelled']:,} modelled, {row['withheld']:,} withheld, "
            f"{count(row['warnings'], 'warning')}, {count(row['gaps'], 'gap')}."
        )
        yield from (f"  {line}" for line in describe_gaps(connection, row))


def describe_gaps(connection: DuckDBPyConnection, status: Record) -> Iterator[str]:
    dataset = [status["dataset"]]
    for gap in dataset_report(connection, "missing_inputs", dataset):
        filler = WHAT_FILLS_A_GAP[gap["kind"]].get(gap["input"])
        yield (
            f"Missing {gap['input']} in {count(gap['periods'], 'period')}, "
            f"{gap['years']}, of {_some(gap['places'])}: "
            + (f"load {filler}." if filler else "see the view gaps.")
        )
    for waiting in dataset_report(connection, "waiting_fertility", dataset):
        codes = waiting["codes"]
        yield f"Fertility for {count(len(codes), 'place')} waits for HMD's tables: {_some(codes)}."
    if not (status["schedules"] or status["gaps"] or status["withheld"]):
        yield "A schedule needs population, mortality and fertility by age: load those next."


def describe_findings(findings: Sequence[Record]) -> list[str]:
    lines = [
        f"{f['severity']}: {f['location']} {f['year']} ({f['check_name']}): {f['message']}"
        for f in findings[:MOST_FINDINGS_SHOWN]
    ]
    if len(findings) > len(lines):
        lines.append(f"... and {len(findings) - len(lines):,} more; `popmomentum check` lists all.")
    return lines
