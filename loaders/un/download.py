"""The UN's own files for a revision, fetched into a cache."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import pooch
import requests

from ..errors import InputError
from ..files.sources import GZIP_MAGIC, ZIP_MAGIC, OnRead, find_sources
from ..files.text import is_html
from ..options import MEDIUM
from ..walk import Skipped

BASE_URL = "https://population.un.org/wpp/"
STANDARD = "assets/Excel Files/1_Indicator (Standard)"
RETRIES = 2
TIMEOUT_SECONDS = 60


class Download(NamedTuple):
    path: str
    is_optional: bool = False

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    def url(self, base_url: str) -> str:
        return f"{base_url.rstrip('/')}/{quote(self.path, safe='/()')}"


def downloads_for(revision: int, variants: frozenset[str]) -> list[Download]:
    """Five-year ages and 1 January population. The UN keeps older revisions as one archive."""
    if revision in (2019, 2022):
        return [Download(f"assets/Excel Files/5_Archive/WPP{revision}-CSV-data.zip")]
    if revision != 2024:
        raise InputError(f"revision {revision}", "--download knows 2024, 2022 and 2019")
    by_variant = ["Demographic_Indicators", "Population1JanuaryByAge5GroupSex"]
    tables = [
        *(f"{table}_Medium" for table in by_variant),
        "Fertility_by_Age5",
        "Life_Table_Abridged_Medium_1950-2023",
        "Life_Table_Abridged_Medium_2024-2100",
        *(f"{table}_OtherVariants" for table in by_variant if variants != {MEDIUM}),
    ]
    return [
        *(Download(f"{STANDARD}/CSV_FILES/WPP2024_{table}.csv.gz") for table in tables),
        Download("assets/Excel Files/4_Metadata/WPP2024_F01_LOCATIONS.xlsx", is_optional=True),
        Download(f"{STANDARD}/WPP2024_CSV_files_update.zip", is_optional=True),
    ]


def fetch(
    downloads: list[Download], base_url: str | None, cache: Path | None, on_progress: OnRead
) -> Iterator[Path | Skipped]:
    base_url = base_url or BASE_URL
    pooch.get_logger().setLevel("ERROR")
    store = pooch.create(
        cache or pooch.os_cache("popmomentum"),
        base_url="",
        registry=dict.fromkeys(download.name for download in downloads),
        urls={download.name: download.url(base_url) for download in downloads},
        retry_if_failed=RETRIES,
    )
    for download in downloads:
        try:
            yield Path(store.fetch(download.name, downloader=_downloader(download, on_progress)))
        except (requests.RequestException, ValueError, FileNotFoundError) as error:
            is_offline = isinstance(error, requests.ConnectionError)
            cause = "no connection" if is_offline else str(error)
            if download.is_optional:
                yield Skipped(download.name, f"optional and not fetched: {cause}")
                continue
            addresses = "".join(f"\n  {each.url(base_url)}" for each in downloads)
            advice = f"Fetch these by hand, and give their folder to `load un`:{addresses}"
            raise InputError(download.name, f"cannot be fetched ({cause}). {advice}") from error


@dataclass
class _Progress:
    """What pooch expects of a progress bar."""

    name: str
    on_progress: OnRead
    total: int = 0
    done: int = 0

    def update(self, size: int) -> None:
        self.done += size
        self.on_progress(self.name, min(self.done / self.total, 1) if self.total else 0)

    def reset(self) -> None:
        self.done = 0

    def close(self) -> None:
        self.on_progress(self.name, 1)


def _downloader(download: Download, on_progress: OnRead) -> Callable[[str, str, object], None]:
    """Pooch moves a file into the cache only if this returns, and retries on a ValueError."""

    def download_and_verify(url: str, draft: str, store: object) -> None:
        progress = _Progress(download.name, on_progress)
        try:
            pooch.HTTPDownloader(progress, 2**16, timeout=TIMEOUT_SECONDS)(url, draft, store)
        except requests.HTTPError as error:
            if error.response is not None and error.response.status_code == 404:
                raise FileNotFoundError("the server does not have it") from error
            raise
        _verify(Path(draft))

    return download_and_verify


def _verify(path: Path) -> None:
    with path.open("rb") as file:
        start = file.read(2**12)
    if not start.startswith((GZIP_MAGIC, ZIP_MAGIC)):
        what = "an HTML page" if is_html(start) else "something else"
        raise ValueError(f"the server sent {what}, not data")
    try:
        for source in find_sources([path], lambda name, share: None):
            deque(source.chunks(2**20), maxlen=0)
    except InputError as error:
        raise ValueError("the file arrived truncated or damaged") from error
