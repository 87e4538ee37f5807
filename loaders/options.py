"""What the user says about files that do not say it themselves."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

DecimalMark = Literal["point", "comma"]
ReferenceDate = Literal["january", "july"]
FertilityUnit = Literal["per-woman", "per-100", "per-1000", "percent"]

MEDIUM = "medium"


@dataclass(frozen=True)
class UnOptions:
    variants: frozenset[str] = frozenset({MEDIUM})
    dataset: str | None = None
    revision: int | None = None
    sex: str | None = None
    reference_date: ReferenceDate | None = None
    decimal_mark: DecimalMark | None = None


@dataclass(frozen=True)
class DownloadOptions:
    revision: int
    base_url: str | None = None
    cache: Path | None = None


@dataclass(frozen=True)
class HmdOptions:
    dataset: str = "hmd"
    decimal_mark: DecimalMark | None = None
    names_seen: dict[str, str] = field(default_factory=dict)
    """The name that each code has had so far in this load."""


@dataclass(frozen=True)
class CustomOptions:
    dataset: str
    columns: Mapping[str, str] = field(default_factory=dict)
    """The file's heading for any of our column names."""
    fertility_unit: FertilityUnit = "per-woman"
    radix: float | None = None
    decimal_mark: DecimalMark | None = None
