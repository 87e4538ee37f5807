"""The three kinds of load, as plain functions that neither print nor exit."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from ...loaders.custom.table import read_custom
from ...loaders.hmd.tables import read_hmd
from ...loaders.options import MEDIUM, CustomOptions, DownloadOptions, HmdOptions, UnOptions
from ...loaders.un import read_un
from ...loaders.un.conventions import parse_variant
from ...loaders.walk import Skipped, read_tables
from .load import LoadSettings, load
from .outcome import Loaded
from .workbench import OnProgress


def load_un(
    db: Path,
    paths: Sequence[Path],
    options: UnOptions,
    settings: LoadSettings,
    on_progress: OnProgress,
    download: DownloadOptions | None = None,
) -> Loaded:
    named = frozenset(map(parse_variant, options.variants)) - {MEDIUM}
    options = replace(options, variants=named | {MEDIUM})
    fetched: list[Path | Skipped] = []
    if download:
        from ...loaders.un.download import downloads_for, fetch

        wanted = downloads_for(download.revision, options.variants)
        fetched += fetch(wanted, download.base_url, download.cache, on_progress)
    files = [file for file in (*fetched, *paths) if isinstance(file, Path)]
    tables = read_tables(files, read_un, options, on_progress)
    unfetched = (file for file in fetched if isinstance(file, Skipped))
    return load(db, chain(tables, unfetched), replace(settings, variants=named), on_progress)


def load_hmd(
    db: Path,
    paths: Sequence[Path],
    options: HmdOptions,
    settings: LoadSettings,
    on_progress: OnProgress,
) -> Loaded:
    tables = read_tables(paths, read_hmd, options, on_progress)
    return load(db, tables, settings, on_progress)


def load_custom(
    db: Path,
    paths: Sequence[Path],
    options: CustomOptions,
    settings: LoadSettings,
    on_progress: OnProgress,
) -> Loaded:
    tables = read_tables(paths, read_custom, options, on_progress)
    return load(db, tables, settings, on_progress)
