"""The UN's workbooks, and their sheets saved as CSV. The title says what a sheet holds."""

import re

import polars as pl

from ..errors import InputError, NotAnInputError
from ..files.block import Block
from ..files.header import Header, find_header
from ..files.labels import sex_in, squash
from ..files.sheets import Sheet
from ..options import ReferenceDate, UnOptions
from ..tidy import Dataset, Measure, Table, age_columns, combine, period_columns, to_series
from ..wide import age_headings, period_headings, unpivot
from . import conventions as un
from .places import Authority, locations

CODE_COLUMNS = ("Country code", "Location code")
TIME_COLUMNS = ("Reference date", "Period", "Year")
BOILERPLATE = re.compile(r"unitednations|populationdivision|departmentof|worldpopulation|popdb")
NOT_RATES_OR_COUNTS = re.compile(r"percent|distribution|cohort|exposure|broad|select|probabilistic")
SUBJECTS = {
    r"agespecificfertility|fertilityratesby": Measure.FERTILITY_RATE,
    r"sexratioatbirth": Measure.SEX_RATIO,
    r"totalfertility": Measure.PUBLISHED_TFR,
    r"netreproduction": Measure.PUBLISHED_NRR,
    r"lifeexpectancy(atbirth|0)": Measure.LIFE_EXPECTANCY,
    r"^(?!.*(ratio|deaths|births|dependency))(.*population.*age)": Measure.POPULATION,
}
INDICATOR_COLUMNS = {
    "Sex ratio at birth": (Measure.SEX_RATIO, "both"),
    "Total fertility rate": (Measure.PUBLISHED_TFR, "both"),
    "Net reproduction rate": (Measure.PUBLISHED_NRR, "both"),
    "Female life expectancy at birth": (Measure.LIFE_EXPECTANCY, "female"),
    "Male life expectancy at birth": (Measure.LIFE_EXPECTANCY, "male"),
}
BY_SEX = (Measure.POPULATION, Measure.LIFE_EXPECTANCY, Measure.PERSON_YEARS, Measure.DEATH_RATE)


def _is_header(keys: list[str]) -> bool:
    return "variant" in keys and any(squash(name) in keys for name in CODE_COLUMNS)


def read(sheet: Sheet, options: UnOptions) -> list[Table]:
    header = find_header(sheet, _is_header, options.decimal_mark)
    if header is None:
        return []
    table = _Table(header, options)
    if header.find("Age (x)") is not None:
        block, parts = table.life_table()
    elif header.find_starting(*INDICATOR_COLUMNS) is not None:
        block, parts = table.indicators()
    else:
        block, parts = table.wide_table()
    source, series = sheet.source, combine(sheet.source, parts)
    has_spaces = any(" " in name for name in header.names)
    places = locations(block, Authority.SHEET if has_spaces else Authority.SHEET_WITHOUT_SPACES)
    return [Table(source, table.dataset, len(block), places, series, un.is_reissue(source))]


class _Table:
    """One sheet. Each of its layouts gives the wanted rows, and their series."""

    def __init__(self, header: Header, options: UnOptions) -> None:
        self.header, self.options, self.source = header, options, header.sheet.source
        lines = [squash(line) for line in header.title]
        self.title = "".join(line for line in lines if not BOILERPLATE.search(line))

    @property
    def dataset(self) -> Dataset:
        return un.find_dataset(self.source, self.options, self.header.title)

    def life_table(self) -> tuple[Block, list[pl.DataFrame]]:
        header, measure = self.header, Measure.PERSON_YEARS
        values = header.find_starting("Number of person-years lived L")
        if values is None:
            measure, values = Measure.DEATH_RATE, header.find_starting("Central death rate")
        if values is None or "cohort" in self.title + squash(self.source.name):
            raise NotAnInputError("other indicators")
        sex = self._sex(measure)
        ages = {"age": header.require("Age (x)"), "span": header.require("Age interval (n)")}
        block, keys = self._keys(ages | {"value": values})
        age = age_columns(block, "age")["age"]
        span, value = block.numbers("span", "value")
        # The open group's interval reads -1, or 15 for the 85+ of revision 2015.
        closed_span = pl.when(span.is_between(1, 5) & ((age < 100) | (age < age.max()))).then(span)
        return block, [self._series(keys.with_columns(age, value, span=closed_span), measure, sex)]

    def indicators(self) -> tuple[Block, list[pl.DataFrame]]:
        found = {name: self.header.find_starting(name) for name in INDICATOR_COLUMNS}
        columns = {name: column for name, column in found.items() if column is not None}
        block, keys = self._keys(columns)
        return block, [
            self._series(keys.with_columns(value=values), *INDICATOR_COLUMNS[values.name])
            for values in block.numbers(*columns)
        ]

    def wide_table(self) -> tuple[Block, list[pl.DataFrame]]:
        measure = self._subject()
        by_age = measure in (Measure.POPULATION, Measure.FERTILITY_RATE)
        headings = age_headings(self.header) if by_age else period_headings(self.header)
        if not headings:
            raise NotAnInputError("other indicators")
        sex = self._sex(measure)
        block, keys = self._keys({str(column): column for column in headings}, has_time=by_age)
        cells = unpivot(block, keys, headings)
        if measure == Measure.POPULATION:
            cells = un.close_early_tables(cells, self.dataset)
            measure = un.population_measure(self.dataset, self._reference_date())
        return block, [self._series(cells, measure, sex)]

    def _subject(self) -> Measure:
        has_subject = "file" in self.title or any(re.search(s, self.title) for s in SUBJECTS)
        text = self.title if has_subject else self.title + squash(self.source.name)
        if NOT_RATES_OR_COUNTS.search(text):
            raise NotAnInputError("percentages or other indicators")
        for pattern, measure in SUBJECTS.items():
            if re.search(pattern, text):
                return measure
        if has_subject or re.search(r"(pop|fert|mort|migr|gen|int)f\d", text):
            raise NotAnInputError("other indicators")
        if self.header.find_starting("Reference date") is not None:
            return Measure.POPULATION
        cause = "neither a title nor the name says what this holds; restore the UN's file name"
        raise InputError(self.source, cause)

    def _sex(self, measure: Measure) -> str:
        if measure not in BY_SEX:
            return "both"
        sex = sex_in(self.title) or sex_in(self.source.name) or self.options.sex
        if sex is None:
            cause = "neither its title nor its name gives the sex; say it with --sex female|male"
            raise InputError(self.source, cause)
        if sex == "both":
            raise NotAnInputError("both sexes")
        return sex

    def _reference_date(self) -> ReferenceDate:
        """Workbooks count on 1 July unless they say otherwise."""
        text = self.title + "".join(self.header.keys) + squash(self.source.name)
        if "1january" in text:
            return "january"
        return "july" if "1july" in text else self.options.reference_date or "july"

    def _keys(self, values: dict[str, int], has_time: bool = True) -> tuple[Block, pl.DataFrame]:
        header = self.header
        columns = {
            "variant": header.require("Variant"),
            "name": header.find_starting("Region", "Major area", "Country or area")
            or header.find("Location"),
            "code": header.require(*CODE_COLUMNS),
            "iso3": header.find_starting("ISO3"),
            "type": header.find("Type"),
        }
        if has_time:
            columns["time"] = header.find_starting(*TIME_COLUMNS) or header.require("Year")
        block = header.read(columns | values)
        block = block.filter(~block.text("type").str.contains("(?i)label").fill_null(False))
        block, variants = un.keep_variants(block, self.options)
        keys = pl.DataFrame([variants, un.location_codes(block)])
        return block, keys.with_columns(*period_columns(block, "time")) if has_time else keys

    def _series(self, cells: pl.DataFrame, measure: Measure, sex: str) -> pl.DataFrame:
        return to_series(un.in_standard_units(cells, measure), measure, sex)
