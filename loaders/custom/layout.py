"""Any layout as long rows: one for each place, year, sex and age."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

import polars as pl

from ..errors import InputError, NotAnInputError
from ..files.block import Block
from ..files.header import Header
from ..files.labels import squash, tidy_name
from ..files.sexes import SEX_BY_LABEL, SEX_BY_WORD, parse_sex
from ..options import CustomOptions, flag
from .headers import Heading, packed_names
from .vocabulary import CELLS, KEYS, VALUES, dimension_of, name_of

HOLDS_NO_PEOPLE = re.compile(r"(?i)death|birth|exposure|mortality|fertility|life.?table|\brates?\b")
ABSENT = "\0"
"""In place of a cell, where a measure has no column for that sex or year."""


@dataclass(frozen=True)
class Rows:
    """The block's columns are named by their numbers in the header."""

    header: Header
    block: Block
    named: Mapping[str, int]
    """What flags or the layout itself have settled."""
    flags: frozenset[str]

    def column(self, number: int) -> pl.Series:
        return self.block.text(str(number))


def long_rows(heading: Heading, options: CustomOptions) -> Rows:
    header, bands = heading
    block = header.read({str(i): i for i in range(len(header.names))})
    first, *others = packed_names(header.names[0])
    cells = [block.cells[str(i)] for i in range(len(header.names))]
    if others:
        packed = cells[0].str.split(",").list
        cells[:1] = [packed.get(i, null_on_oob=True) for i in range(len(others) + 1)]
    names = [first, *others, *(next(packed_names(name)) for name in header.names[1:])]
    rows = _rows(header, block, names, [block.cells["line"], *cells])

    mapped = _mapped(names, options)
    rows = replace(rows, named=mapped, flags=frozenset(_column_flags(mapped, options)))
    labels = _labels(rows, [""] * len(others) + bands, options)
    return _picked(_unpivoted(rows, labels, options) if labels else _held(rows, options), options)


def _rows(header: Header, block: Block, names: list[str], columns: list[pl.Series]) -> Rows:
    numbers = [str(i) for i in range(len(names))]
    cells = pl.DataFrame(dict(zip(["line", *numbers], columns, strict=True)))
    block = replace(block, cells=cells, headings=dict(zip(numbers, names, strict=True)))
    return Rows(replace(header, names=names), block, {}, frozenset())


def find_heading_number(names: list[str], heading: str) -> list[int]:
    exact = [i for i, name in enumerate(names) if name == heading]
    return exact or [i for i, name in enumerate(names) if squash(name) == squash(heading) != ""]


def _mapped(names: list[str], options: CustomOptions) -> dict[str, int]:
    found = {name: find_heading_number(names, each) for name, each in options.columns.items()}
    return {name: numbers[0] for name, numbers in found.items() if len(numbers) == 1}


def _column_flags(mapped: Mapping[str, int], options: CustomOptions) -> list[str]:
    return [flag("column", f"{name}={options.columns[name]}") for name in mapped]


def _label(text: str, options: CustomOptions) -> dict[str, str]:
    """What a heading says of its cells: any of their measure, sex, year and age."""
    given = {squash(heading): name for name, heading in options.columns.items()}
    if squash(text) in SEX_BY_LABEL:
        return {"sex": parse_sex(text)} | ({"all": text} if dimension_of(text) else {})
    if dimension := dimension_of(text):
        return {dimension: text}
    label, rest = {}, []
    for word in re.split(r"[\s_.,()-]+|(?<=[a-z])(?=[A-Z]|\d{4}$)", text):
        if squash(word) in (*SEX_BY_WORD, "f", "m"):
            label["sex"] = parse_sex(word)
        elif re.fullmatch(r"\d{4}", word):
            label["year"] = word
        else:
            rest.append(word)
    measure = given.get(squash(text)) or given.get(squash("".join(rest))) or name_of("".join(rest))
    if measure in VALUES:
        return label | {"measure": measure}
    return {"measure": name} if (name := name_of(text)) in VALUES else {}


def _labels(rows: Rows, bands: list[str], options: CustomOptions) -> dict[int, dict[str, str]]:
    """The columns of values, if years, ages or sexes run across them."""
    keys = {i for name, i in rows.named.items() if name in KEYS}
    present = {name_of(name) for name in rows.header.names} | set(rows.named)
    labels = {}
    for i, (name, band) in enumerate(zip(rows.header.names, bands, strict=True)):
        own, above = _label(name, options), _label(band, options)
        if (
            own
            and i not in keys
            and name_of(name) not in KEYS
            and not own.keys() & present & {*KEYS}
        ):
            labels[i] = own | above
            # `Total` is a sex or an age, whichever its neighbours are.
            if "all" in own and "sex" in above:
                labels[i]["sex"] = above["sex"]
    has_ages = any("age" in label for label in labels.values())
    for label in labels.values():
        if (total := label.pop("all", None)) and has_ages:
            label["age"] = total
            if label["sex"] == "both":
                del label["sex"]
    if any(label.keys() & {"year", "age"} for label in labels.values()):
        return labels
    men = {label.get("measure") for label in labels.values() if label.get("sex") == "male"}
    others = [label for label in labels.values() if label.get("sex") != "male"]
    has_women = any(
        each.get("sex") == "female" or each.get("measure") in men - {None} for each in others
    )
    return labels if men and has_women else {}


def _held(rows: Rows, options: CustomOptions) -> Rows:
    """`--holds` also names a column headed `Value`, or by a sex alone."""
    keys = rows.header.keys
    open_columns = [i for i, key in enumerate(keys) if key in CELLS or key in SEX_BY_WORD]
    open_columns = [i for i in open_columns if i not in rows.named.values()]
    if not open_columns or not (options.holds or keys[open_columns[0]] in SEX_BY_WORD):
        return rows
    if not options.holds and (_has_population(rows) or len(open_columns) > 1):
        return rows
    named = {**rows.named, _measure_held(rows, options): open_columns[0]}
    return replace(rows, named=named, flags=rows.flags | {flag("holds", options.holds)})


def _has_population(rows: Rows) -> bool:
    others = (name for name in rows.header.names if squash(name) not in SEX_BY_WORD)
    return "population" in {*rows.named, *map(name_of, others)}


def _measure_held(rows: Rows, options: CustomOptions, is_by_sex: bool = True) -> str:
    """A column headed by a sex alone holds people, unless the table may be about something else."""
    header = rows.header
    if options.holds:
        return options.holds
    about = " ".join([*header.title, header.sheet.name, header.sheet.source.name])
    has_other_values = any(name_of(name) in VALUES[1:] for name in header.names)
    if is_by_sex and (has_other_values or not HOLDS_NO_PEOPLE.search(about)):
        return "population"
    raise InputError(header, "say what the cells hold, as in --holds population or --holds mx")


def _unpivoted(rows: Rows, labels: dict[int, dict[str, str]], options: CustomOptions) -> Rows:
    header, block = rows.header, rows.block
    dimensions = [name for name in KEYS if any(name in label for label in labels.values())]
    bare = [i for i, label in labels.items() if "measure" not in label]
    held = next((name for name, i in rows.named.items() if i in bare), None)
    if bare and not held:
        held = _measure_held(rows, options, is_by_sex=dimensions == ["sex"])
    measures = {i: label.get("measure") or str(held) for i, label in labels.items()}

    groups: dict[tuple[str | None, ...], dict[str, int]] = defaultdict(dict)
    of_women = {measures[i] for i, label in labels.items() if label.get("sex") == "female"}
    for i, label in labels.items():
        # Beside a column for women, one without a sex is their total with men; else it is theirs.
        label = {"sex": "both" if measures[i] in of_women else "female"} | label
        group = groups[tuple(label.get(name) for name in dimensions)]
        if group.setdefault(measures[i], i) != i:
            first, second = header.names[group[measures[i]]], header.names[i]
            raise InputError(
                header, f"both {first} and {second} could be {measures[i]}; rename one"
            )

    kept = [i for i in range(len(header.names)) if i not in labels]
    values = list(dict.fromkeys(measures.values()))
    text = pl.String
    long = pl.concat(
        block.cells.select(
            "line",
            *map(str, kept),
            *(pl.lit(label, text).alias(name) for name, label in zip(dimensions, key, strict=True)),
            *((pl.col(str(group[m])) if m in group else pl.lit(ABSENT)).alias(m) for m in values),
        )
        for key, group in groups.items()
    )
    names = [*(header.names[i] for i in kept), *dimensions]
    for measure in values:
        headings = list(dict.fromkeys(header.names[i] for i in labels if measures[i] == measure))
        names.append(
            "/".join(headings) if len(headings) < 4 else f"{headings[0]} to {headings[-1]}"
        )
    named = {name: kept.index(i) for name, i in rows.named.items() if i in kept}
    named |= {name: i for i, name in enumerate([*dimensions, *values], len(kept))}
    given = [name for name, heading in options.columns.items() if heading in header.names]
    flags = rows.flags | {*_column_flags(dict.fromkeys(given, 0), options), flag("holds", held)}
    return replace(_rows(header, block, names, long.get_columns()), named=named, flags=flags)


def _picked(rows: Rows, options: CustomOptions) -> Rows:
    """The rows that `--where` keeps. Values for one column are alternatives."""
    wanted = defaultdict(list)
    for heading, value in options.where:
        wanted[heading].append(value)
    for heading, values in wanted.items():
        if numbers := find_heading_number(rows.header.names, heading):
            cells = rows.column(numbers[0])
            if name_of(heading) in KEYS:  # merged cells
                cells = cells.fill_null(strategy="forward")
            cells = cells.fill_null("")
            labels = {
                tidy_name(cell).casefold(): cell for cell in cells.unique(maintain_order=True)
            }
            found = {v: v if v in cells else labels.get(tidy_name(v).casefold()) for v in values}
            if all(cell is None for cell in found.values()):
                shown = ", ".join(list(labels.values())[:8])
                raise NotAnInputError(f"no row for --where {heading}={values[0]}, only {shown}")
            block = replace(rows.block, cells=rows.block.cells.with_columns(cells))
            heeded = {
                flag("where", f"{heading}={value}") for value in values if found[value] is not None
            }
            is_kept = cells.is_in([cell for cell in found.values() if cell is not None])
            rows = replace(rows, block=block.filter(is_kept), flags=rows.flags | heeded)
    return rows
