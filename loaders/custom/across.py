"""Years, ages and sexes that run across the columns."""

import re
from collections import defaultdict
from dataclasses import replace

import polars as pl

from ..errors import InputError
from ..files.labels import squash
from ..files.sexes import SEX_BY_LABEL, SEX_BY_WORD, parse_sex
from ..options import CustomOptions, flag
from .holds import measure_held
from .rows import ABSENT, Rows, column_flags, rows_of
from .vocabulary import KEYS, VALUES, dimension_of, name_of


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


def labels_across(
    rows: Rows, bands: list[str], options: CustomOptions
) -> dict[int, dict[str, str]]:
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


def unpivoted(rows: Rows, labels: dict[int, dict[str, str]], options: CustomOptions) -> Rows:
    header, block = rows.header, rows.block
    dimensions = [name for name in KEYS if any(name in label for label in labels.values())]
    bare = [i for i, label in labels.items() if "measure" not in label]
    held = next((name for name, i in rows.named.items() if i in bare), None)
    if bare and not held:
        held = measure_held(rows, options, is_by_sex=dimensions == ["sex"])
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
    flags = rows.flags | {*column_flags(dict.fromkeys(given, 0), options), flag("holds", held)}
    return replace(rows_of(header, block, names, long.get_columns()), named=named, flags=flags)
