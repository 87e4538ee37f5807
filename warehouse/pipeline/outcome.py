"""What a load has done, as data for either face, and the lines that its refusals share."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...loaders.walk import Skipped
from ..store.sql_files import Record
from ..store.status import Status
from ..words import count, some
from .ingest import Ingested

MOST_FINDINGS_SHOWN = 10


@dataclass(frozen=True)
class Loaded:
    ingested: Ingested
    checked: int
    """Country-periods."""
    status: list[Status]
    findings: list[Record]

    @property
    def is_all_withheld(self) -> bool:
        return any(dataset.is_all_withheld for dataset in self.status)


def describe_skipped(skipped: Sequence[Skipped]) -> list[str]:
    by_reason: dict[str, list[str]] = {}
    for file in skipped:
        by_reason.setdefault(file.reason, []).append(file.name)
    groups = "; ".join(f"{some(names)} ({reason})" for reason, names in by_reason.items())
    return [f"Skipped {count(len(skipped), 'file')} with no input: {groups}."] if skipped else []


def describe_findings(findings: Sequence[Record]) -> list[str]:
    lines = [
        f"{f['severity']}: {f['location']} {f['year']} ({f['check_name']}): {f['message']}"
        for f in findings[:MOST_FINDINGS_SHOWN]
    ]
    if len(findings) > len(lines):
        lines.append(f"... and {len(findings) - len(lines):,} more; `popmomentum check` lists all.")
    return lines
