"""The suites as Great Expectations runs them. Importing this module takes seconds."""

import os
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

os.environ["GX_ANALYTICS_ENABLED"] = "false"  # before the import, which reads it

import great_expectations as gx
import pyarrow as pa
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from great_expectations.expectations import (  # type: ignore[attr-defined]  # it has no __all__
    ExpectColumnValuesToBeBetween,
)
from great_expectations.expectations.metadata_types import FailureSeverity

from ...errors import WarehouseError
from .suites import SUITES, Check


class CheckCrashError(WarehouseError):
    """A check could not be run, which says nothing about the data."""

    def __init__(self, check: str, cause: object) -> None:
        super().__init__(f"the {check} crashed, which is no verdict on your data: {cause}")


def _expectation(check: Check) -> ExpectColumnValuesToBeBetween:
    return ExpectColumnValuesToBeBetween(
        column=check.name,
        min_value=check.low,
        max_value=check.high,
        severity=FailureSeverity("critical" if check.severity == "error" else "warning"),
        notes=check.reason,
    )


class Validator:
    """A context in memory: it writes no project folder, and Data Docs only when asked."""

    def __init__(self) -> None:
        config = DataContextConfig(
            store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
            progress_bars=ProgressBarsConfig(globally=False),
            analytics_enabled=False,
        )
        self._context = gx.get_context(project_config=config, mode="ephemeral")
        asset = self._context.data_sources.add_pandas("warehouse").add_dataframe_asset("schedules")
        self._batch = asset.add_batch_definition_whole_dataframe("diagnostics")
        self._definitions: dict[tuple[Check, ...], gx.ValidationDefinition] = {}

    def _definition(self, suite: str, checks: tuple[Check, ...]) -> gx.ValidationDefinition:
        """Each expectation costs time, so a suite holds only the checks that apply to a batch."""
        if checks not in self._definitions:
            earlier = sum(set(known) <= set(SUITES[suite]) for known in self._definitions)
            name = f"{suite} {earlier + 1}" if earlier else suite
            expectations = gx.ExpectationSuite(name, list(map(_expectation, checks)))
            definition = gx.ValidationDefinition(
                name=name, data=self._batch, suite=self._context.suites.add(expectations)
            )
            self._definitions[checks] = self._context.validation_definitions.add(definition)
        return self._definitions[checks]

    def failures(self, values: pa.Table, run_name: str) -> dict[str, list[str]]:
        """For each failed check, the `schedule` of every row that fails it."""
        try:
            return dict(self._run(values, run_name))
        except CheckCrashError:
            raise
        except Exception as error:
            raise CheckCrashError("validation", repr(error)) from error

    def _run(self, values: pa.Table, run_name: str) -> Iterator[tuple[str, list[str]]]:
        frame = values.to_pandas().set_index("schedule")
        run_id = gx.RunIdentifier(re.sub(r"\W", "_", run_name))
        for suite, checks in SUITES.items():
            if not (applying := tuple(check for check in checks if check.name in frame)):
                continue
            definition = self._definition(suite, applying)
            outcome = definition.run(
                batch_parameters={"dataframe": frame}, result_format="COMPLETE", run_id=run_id
            )
            if len(outcome.results) != len(definition.suite.expectations):
                raise CheckCrashError(f"suite {definition.name}", "some checks gave no result")
            yield from (_failure(result) for result in outcome.results if not result.success)

    def write_data_docs(self, folder: Path) -> None:
        # Built elsewhere, because Great Expectations clears out the folder that it builds in.
        with TemporaryDirectory() as scratch:
            site: Any = {
                "class_name": "SiteBuilder",
                "site_index_builder": {"class_name": "DefaultSiteIndexBuilder"},
                "store_backend": {
                    "class_name": "TupleFilesystemStoreBackend",
                    "base_directory": scratch,
                },
            }
            self._context.add_data_docs_site("checks", site)
            self._context.build_data_docs()
            shutil.copytree(scratch, folder, dirs_exist_ok=True)


def _failure(result: Any) -> tuple[str, list[str]]:
    """A crash looks like a failure that names no rows."""
    name = result.expectation_config.kwargs["column"]
    rows = result.result.get("unexpected_index_list")
    if not rows:
        # The details are one record, or one for each metric that failed.
        info = result.exception_info or {}
        records = [info] if "exception_message" in info else info.values()
        causes = {str(record["exception_message"]) for record in records}
        raise CheckCrashError(f"check {name}", "; ".join(causes) or "it gave no result")
    return name, [row["schedule"] for row in rows]
