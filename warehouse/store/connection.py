"""Opening a warehouse: for Python users, for commands that read, and for commands that write."""

import os
import re
import shutil
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from duckdb import DuckDBPyConnection

from ...udfs import add_functions
from ..errors import LockedError, WarehouseError
from .atomic import replacing, require_folder
from .schema import Fill, bring_up_to_date, has_format, read_format
from .sql_files import literal

DEFAULT_DB = Path("popmomentum.duckdb")
DB_VARIABLE = "POPMOMENTUM_DB"
# DuckDB 2 would otherwise write files that the 1.x drivers of BI tools cannot open.
STORAGE_VERSION = "v1.0.0"
# The writer only moves rows, and spills the rest. More threads would each need memory of their own.
WRITER_SETTINGS = "SET memory_limit = '300MB'; SET threads = 2"
# DuckDB would open a file of such a name as an empty database in memory.
DATA_FILE_NAME = re.compile(r"\.([ct]sv|parquet|(nd)?jsonl?|xlsx)(\.gz|\.zst)?$", re.IGNORECASE)
LOCK_ERROR = re.compile(r"Could not set lock|used by another process|already open in")


def connect(path: str | os.PathLike[str], read_only: bool, fill: Fill) -> DuckDBPyConnection:
    if os.fspath(path) in ("", ":memory:"):
        connection = duckdb.connect()
    else:
        file = Path(path).expanduser()
        if not read_only and not _exists(file):
            _require_database_name(file)
            _set_orphaned_log_aside(file)
            create_file(file)
        connection = _open(file, read_only)
    try:
        add_functions(connection)
        if read_format(connection, path) and not read_only:
            with up_to_date(connection, path, fill):
                pass
    except BaseException:
        connection.close()
        raise
    return connection


@contextmanager
def open_to_read(
    path: Path, any_duckdb_file: bool = False, *, fill: Fill
) -> Iterator[DuckDBPyConnection]:
    """Read-only, so that other readers can work beside it. The functions are not registered."""
    with _open(path, read_only=True) as connection:
        found = read_format(connection, path)
        if found is None and not any_duckdb_file:
            raise WarehouseError(f"{path} is no popmomentum warehouse: load data into it first")
        if found is None or not (found.needs_migration or found.has_old_definitions):
            yield connection
            return
    with TemporaryDirectory(prefix="popmomentum-") as scratch:
        try:
            _upgrade(path, fill)
        except WarehouseError:
            if found.needs_migration:  # older views still work; older tables may not
                path = _copy(path, Path(scratch))
                _upgrade(path, fill)
        with _open(path, read_only=True) as connection:
            yield connection


def _upgrade(path: Path, fill: Fill) -> None:
    with _open(path, read_only=False) as connection, up_to_date(connection, path, fill):
        pass


@contextmanager
def open_to_write(path: Path, create: bool = False, *, fill: Fill) -> Iterator[DuckDBPyConnection]:
    """One transaction. A new warehouse is built elsewhere, and appears only when it is whole."""
    if not create:
        require_file(path)
    require_folder(path)
    _require_database_name(path)
    with TemporaryDirectory(prefix="popmomentum-") as scratch:
        target = path if _exists(path) else create_file(Path(scratch, "new.duckdb"))
        with _open(target, read_only=False) as connection:
            connection.execute(f"SET temp_directory = {literal(Path(scratch, 'spill'))}")
            connection.execute(WRITER_SETTINGS)
            with up_to_date(connection, path, fill):
                yield connection
            if target == path:
                _checkpoint_or_warn(connection, path)
            else:
                connection.execute("CHECKPOINT")  # closing would hide a failure to write
        if target != path:
            with replacing(path) as draft:
                shutil.move(target, draft)
                if _exists(path):
                    raise WarehouseError(f"another command created {path} meanwhile: try again")
                _set_orphaned_log_aside(path)


@contextmanager
def open_copy(path: Path, *, fill: Fill) -> Iterator[DuckDBPyConnection]:
    """A warehouse to try changes on, which is thrown away."""
    require_folder(path)
    _require_database_name(path)
    with TemporaryDirectory(prefix="popmomentum-") as scratch:
        copy = Path(scratch, "copy.duckdb")
        if _exists(path):
            with _open(path, read_only=True) as original:
                read_format(original, path)
                copy = _copy(path, Path(scratch))
        with open_to_write(copy, create=True, fill=fill) as connection:
            yield connection


def log_of(path: Path) -> Path:
    """Where DuckDB keeps the changes that have not yet reached the file."""
    return path.with_name(f"{path.name}.wal")


def _checkpoint_or_warn(connection: DuckDBPyConnection, path: Path) -> None:
    try:
        connection.execute("CHECKPOINT")
    except duckdb.Error as error:
        warnings.warn(
            f"the changes are stored only in {log_of(path)}, because {path} could not be written "
            f"({str(error).splitlines()[0]}). Keep the two files together, free some space, and "
            "run `popmomentum refresh`",
            stacklevel=1,
        )


def _set_orphaned_log_aside(path: Path) -> None:
    """DuckDB would replay it into the new file. It may yet belong to a file that was moved."""
    if (log := log_of(path)).exists():
        names = (log.with_name(f"{log.name}.orphan{number}") for number in count(1))
        kept = log.rename(next(name for name in names if not name.exists()))
        warnings.warn(f"{log} belongs to an earlier {path.name}; it is now {kept}", stacklevel=1)


@contextmanager
def peek(path: Path) -> Iterator[DuckDBPyConnection]:
    """Any DuckDB file, read-only: even one that a writer has locked, through a copy."""
    with TemporaryDirectory(prefix="popmomentum-") as scratch:
        try:
            connection = _open(path, read_only=True)
        except LockedError:
            connection = _open(_copy(path, Path(scratch)), read_only=True)
        with connection:
            yield connection


def _copy(path: Path, folder: Path) -> Path:
    copy = shutil.copyfile(path, folder / "copy.duckdb")
    with suppress(FileNotFoundError):
        shutil.copyfile(log_of(path), log_of(copy))
    return copy


def is_warehouse(path: Path) -> bool:
    with suppress(WarehouseError), peek(path) as connection:
        return has_format(connection)
    return False


def create_file(path: Path) -> Path:
    path.unlink(missing_ok=True)
    duckdb.connect(
        path.absolute(), config={"storage_compatibility_version": STORAGE_VERSION}
    ).close()
    return path


def _exists(path: Path) -> bool:
    return path.exists() and (path.is_dir() or path.stat().st_size > 0)


def require_file(path: Path) -> None:
    if not _exists(path):
        nearby = [f"--db {each}" for each in sorted(path.parent.glob("*.duckdb")) if each != path]
        advice = f"give {' or '.join(nearby[:3])}" if nearby else "check --db"
        raise WarehouseError(
            f"there is no warehouse at {path}: {advice}, or make one with `popmomentum load`"
        )


def _require_database_name(path: Path) -> None:
    if path.is_dir() or DATA_FILE_NAME.search(path.name):
        raise WarehouseError(f"{path} is not a DuckDB file: give --db a name like data.duckdb")


def _open(path: Path, read_only: bool) -> DuckDBPyConnection:
    require_file(path)
    _require_database_name(path)
    try:
        return duckdb.connect(path.absolute(), read_only=read_only)
    except duckdb.ConnectionException as error:
        raise LockedError(
            f"{path} is open in this process, read-only or with other settings: close that "
            "connection, or pass one that can write as db"
        ) from error
    except duckdb.IOException as error:
        if not LOCK_ERROR.search(str(error)):
            raise WarehouseError(f"{path} cannot be opened: {error}") from error
        holder = re.search(r"(?:held|open) in\s+(.+?\(PID \d+\))", str(error))
        raise LockedError(
            f"{path} is locked by {holder[1] if holder else 'another process'}: close it there "
            "and try again. Give dashboards a snapshot of their own, with `popmomentum export`"
        ) from error


@contextmanager
def up_to_date(
    connection: DuckDBPyConnection, path: object, fill: Fill, keep: bool = True
) -> Iterator[None]:
    """One transaction, which begins by creating or upgrading the warehouse."""
    add_functions(connection)  # a macro can be defined only while those that it calls are there
    connection.begin()
    try:
        bring_up_to_date(connection, path, fill)
        yield
    except BaseException:
        with suppress(duckdb.Error):  # a failed write may have ended the transaction already
            connection.rollback()
        raise
    connection.execute("COMMIT" if keep else "ROLLBACK")
