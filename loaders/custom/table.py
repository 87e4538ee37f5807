"""A custom table's rows as series."""

from collections.abc import Iterator, Mapping

import polars as pl

from ..errors import InputError, NotAnInputError
from ..files.block import Block
from ..files.header import Header
from ..files.labels import squash, tidy_name
from ..files.sexes import SEX_BY_LABEL, Evidence, parse_sex, settle_sex, sexes_in, sexes_in_name
from ..files.sheets import Sheet
from ..options import CustomOptions, flag
from ..tidy import (
    PLACE_AND_TIME,
    Dataset,
    Measure,
    Table,
    age_columns,
    combine,
    location_frame,
    period_columns,
    to_series,
    with_spans,
)
from ..understanding import Understanding
from .columns import VALUES, find_columns, find_custom_header, mapped_columns
from .units import fertility_per_woman, radices, with_radix_1
from .unused import refuse_splitters, refuse_twins

MEASURES = {
    "population": Measure.POPULATION,
    "person_years": Measure.PERSON_YEARS,
    "mx": Measure.DEATH_RATE,
}
# Outside these ages, a blank rate means no births; inside them, it is a missing cell.
CHILDBEARING_AGES = (15, 44)


def read_custom(options: CustomOptions, sheet: Sheet) -> list[Table]:
    header = find_custom_header(sheet, options)
    if header is None:
        return []
    mapped = mapped_columns(header, options)
    try:
        return [_read(header, mapped, options)]
    except InputError as error:
        absent = [heading for name, heading in options.columns.items() if name not in mapped]
        hint = f" (--column names {', '.join(absent)}, which is not here)" if absent else ""
        raise InputError(error.place, error.cause + hint) from error


def _read(header: Header, mapped: Mapping[str, int], options: CustomOptions) -> Table:
    sheet, columns = header.sheet, find_columns(header, options)
    if (
        "person_years" in columns
        and "lx" in header.names
        and header.names.index("lx") not in columns.values()
    ):
        columns["survivors"] = header.names.index("lx")
    unused = {str(i): i for i in range(len(header.names)) if i not in columns.values()}
    block = header.read({"survivors": None, **columns, **unused})
    refuse_twins(header, block, columns, mapped)
    refuse_splitters(header, block, columns)
    evidence = _sex(header, block, columns, options)

    name_column = "location" if "location" in columns else "location_code"
    code_column = "location_code" if "location_code" in columns else "location"
    places = pl.DataFrame(
        {
            "location_code": block.labels(code_column, _parse_name, pl.String),
            "location": block.labels(name_column, _parse_name, pl.String),
        }
    )
    values = [name for name in VALUES if name in columns]
    rows = _rows(block, places["location_code"], values, evidence)
    series = combine(sheet.source, _series(rows, header, options))
    if not series:
        raise NotAnInputError(f"{evidence or 'both sexes'}; see --sex")
    locations = location_frame(places.with_columns(is_country=False, authority=0))

    facts = [str(evidence)] if evidence else []
    flags = [flag("column", f"{name}={options.columns[name]}") for name in mapped]
    flags += [flag("sex", sex) for sex in rows["sex"].unique()]
    if "asfr" in columns:
        facts.append(f"fertility {options.fertility_unit.replace('-', ' ')}")
        flags.append(flag("fertility-unit", options.fertility_unit))
    if "person_years" in columns:
        facts.append(f"radix {', '.join(radices(rows, options.radix))}")
        flags.append(flag("radix", options.radix))
    understanding = Understanding.of(header, columns, facts, flags)
    dataset = Dataset(options.dataset, "custom")
    return Table(sheet.source, dataset, understanding, len(block), locations, series)


def _sex(
    header: Header, block: Block, columns: Mapping[str, int], options: CustomOptions
) -> Evidence | None:
    """None where each row has its own."""
    headings = [header.names[columns[name]] for name in MEASURES if name in columns]
    content = {f"the heading {heading}": sexes_in_name(heading) for heading in headings}
    if "sex" in columns:
        sexes = set(block.labels("sex", parse_sex, pl.String))
        if len(sexes) > 1 or options.columns.keys() & MEASURES.keys():
            return None
        content[f"the column {header.names[columns['sex']]}"] = sexes
    name = SEX_BY_LABEL.get(squash(header.sheet.name))
    content["the sheet's name"] = {name} if name else sexes_in(header.sheet.name)
    content["the title"] = sexes_in(" ".join(header.title))
    if not headings:  # fertility and the sex ratio at birth speak of both sexes by nature
        content = {part: sexes for part, sexes in content.items() if len(sexes) == 1}
    evidence = settle_sex(header, content, options.sex)
    return evidence or Evidence("female", "default, as nothing names the sex")


def _parse_name(label: str) -> str:
    if not label:
        raise ValueError("names no location")
    return tidy_name(label)


def _rows(
    block: Block, codes: pl.Series, values: list[str], evidence: Evidence | None
) -> pl.DataFrame:
    sex = pl.lit(evidence.sex) if evidence else block.labels("sex", parse_sex, pl.String)
    rows = pl.DataFrame(
        [codes, *period_columns(block, "year"), *block.numbers(*values, "survivors")]
    )
    rows = rows.with_columns(variant=pl.lit("estimates"), sex=sex)
    if "age" in block.cells:
        keys = [*PLACE_AND_TIME, "sex"]
        # A bare last age is open, unless the file marks its open groups or is only a part.
        is_whole = ~pl.col("is_open").any() & (pl.col("age").min().over(keys) == 0)
        rows = with_spans(rows.with_columns(*age_columns(block, "age")), keys, is_whole)
    return rows


def _series(rows: pl.DataFrame, header: Header, options: CustomOptions) -> Iterator[pl.DataFrame]:
    for (sex,), of_sex in rows.filter(pl.col("sex") != "both").group_by("sex", maintain_order=True):
        for name in MEASURES:
            if name in rows:
                cells = of_sex.with_columns(value=name)
                if name == "person_years":
                    cells = with_radix_1(cells, header, options.radix)
                yield to_series(cells, MEASURES[name], sex)

    women = rows.filter(sex="female" if (rows["sex"] == "female").any() else "both")
    if "asfr" in rows:
        cells, measure = fertility_per_woman(
            _fertility_cells(women), header, options.fertility_unit, "tfr" in rows
        )
        yield to_series(cells, measure, "both")
    if "tfr" in rows:
        # Beside rates, a TFR is only checked against: it never stands in for them.
        sets_level = options.fertility_unit == "percent"
        measure = Measure.TOTAL_FERTILITY if sets_level else Measure.PUBLISHED_TFR
        yield to_series(_one_a_period(women, "tfr"), measure, "both")
    if "sex_ratio_at_birth" in rows:
        yield to_series(_one_a_period(women, "sex_ratio_at_birth"), Measure.SEX_RATIO, "both")


def _fertility_cells(women: pl.DataFrame) -> pl.DataFrame:
    """`Under 20` and `45+` are as wide as the groups beside them, and nobody else gives birth."""
    rate, age, span = pl.col("asfr"), pl.col("age"), pl.col("span")
    is_recorded = rate.is_not_null().any().over(PLACE_AND_TIME)
    means_no_births = ~age.is_between(*CHILDBEARING_AGES) & is_recorded
    is_open_below = (age == 0) & (span > 10)
    inner = span.filter(~is_open_below).drop_nulls()
    cells = women.with_columns(
        value=pl.when(means_no_births).then(rate.fill_null(0)).otherwise(rate),
        width=inner.mode().min().over(PLACE_AND_TIME).fill_null(5),
    )
    width = pl.col("width")
    beyond = cells.filter(span.is_null() & age.is_between(35, 49)).with_columns(
        age=pl.int_ranges(age + width, 50, width, dtype=pl.Int16), span=width, value=0.0
    )
    closed = cells.with_columns(
        age=pl.when(is_open_below).then(span - width).otherwise(age),
        span=pl.when(is_open_below | span.is_null()).then(width).otherwise(span),
    )
    return pl.concat([closed, beyond.explode("age").drop_nulls("age")], how="vertical_relaxed")


def _one_a_period(women: pl.DataFrame, name: str) -> pl.DataFrame:
    """A value repeated down the ages. Two different ones stay, and are reported as duplicates."""
    return women.select(*PLACE_AND_TIME, value=name).unique(maintain_order=True)
