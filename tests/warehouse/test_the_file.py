"""The warehouse's file and its log, when names mislead or the disk is full."""

import subprocess
import sys

import pytest

import popmomentum
from support.driver import COMMAND, run, run_process
from support.layouts import bulk, custom

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")
DELETE_AND_DIE = """
import duckdb, os, sys
connection = duckdb.connect(sys.argv[1])
connection.execute("DELETE FROM popmomentum_store.results WHERE location_code = '384'")
os._exit(0)
"""


def run_with_file_limit(size, *arguments):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    return run_process(COMMAND, *arguments, preexec_fn=limit)


def test_log_of_a_deleted_warehouse_is_not_replayed(loaded, tmp_path):
    subprocess.run([sys.executable, "-c", DELETE_AND_DIE, loaded.path], check=True)
    log = (tmp_path / "warehouse.duckdb.wal").read_bytes()
    loaded.path.unlink()
    assert "belongs to an earlier warehouse.duckdb" in loaded.load("un", bulk())
    loaded.assert_matches(6)
    assert (tmp_path / "warehouse.duckdb.wal.orphan1").read_bytes() == log


@posix_only
def test_load_that_reaches_only_the_log_says_so(loaded):
    files = loaded.files(bulk(years=[2021]))
    process = run_with_file_limit(500_000, "load", "un", files, "--db", loaded.path)
    assert f"stored only in {loaded.path}.wal" in process.stderr
    loaded.run("refresh")
    assert not loaded.path.with_suffix(".duckdb.wal").exists()
    loaded.assert_matches(9)


@pytest.mark.parametrize("name", ["new.csv", "new.CSV.gz", "new.jsonl"])
def test_warehouse_cannot_take_a_data_files_name(uncreated, tmp_path, name):
    folder = uncreated.files({"a.csv": custom()})
    assert "--db" in run("load", "custom", folder, "--dataset", "a", "--db", name).err
    with pytest.raises(Exception, match="not a DuckDB file"):
        popmomentum.connect(name)
    assert list(tmp_path.iterdir()) == [folder]


def test_folder_named_blocks_is_no_lock(tmp_path):
    (tmp_path / "blocks").mkdir()
    (tmp_path / "blocks/a.duckdb").write_text("my thesis")
    assert "cannot be opened" in run("status", "--db", "blocks/a.duckdb").err


@posix_only
@pytest.mark.parametrize("size", [1_000, 12_000])
def test_workbook_on_a_full_disk(pristine, tmp_path, size):
    process = run_with_file_limit(size, "export", "--out", "a.xlsx", "--db", pristine.path)
    assert process.stderr == "Error: a.xlsx cannot be written: File too large\n"
    assert list(tmp_path.iterdir()) == []
