"""Which column of a custom table is which."""

from ..errors import InputError
from ..files.header import Header, find_header
from ..files.labels import squash
from ..files.sheets import Sheet
from ..options import CustomOptions

COLUMN_NAMES = {
    "location": ("location", "country", "region", "province", "state", "area", "place", "name"),
    "location_code": ("location_code", "code", "country_code", "locid"),
    "year": ("year", "period", "time"),
    "age": ("age", "age_group", "age_start", "agegrp", "x"),
    "sex": ("sex", "gender"),
    "population": ("women", "females", "female", "female_population", "population", "pop", "nNx"),
    "person_years": ("person_years", "nLx", "5Lx", "1Lx"),
    "mx": ("mx", "nmx", "5mx", "death_rate", "mortality_rate"),
    "asfr": ("asfr", "fertility", "fertility_rate", "fx", "nfx"),
    "tfr": ("tfr", "total_fertility"),
    "sex_ratio_at_birth": ("sex_ratio_at_birth", "srb"),
}
VALUES = ("population", "person_years", "mx", "asfr", "tfr", "sex_ratio_at_birth")


def find_custom_header(sheet: Sheet, options: CustomOptions) -> Header | None:
    known = {squash(name) for names in COLUMN_NAMES.values() for name in names}
    known |= {"lx", *map(squash, options.columns.values())}
    return find_header(sheet, lambda keys: len(known & set(keys)) >= 2, options.decimal_mark)


def _mapped(header: Header, heading: str) -> int | None:
    return header.names.index(heading) if heading in header.names else header.find(heading)


def find_columns(header: Header, options: CustomOptions) -> dict[str, int]:
    mapped = {name: _mapped(header, heading) for name, heading in options.columns.items()}
    columns = {name: column for name, column in mapped.items() if column is not None}
    taken = set(columns.values())
    for name, headings in COLUMN_NAMES.items():
        candidates = [i for i in map(header.find, headings) if i is not None and i not in taken]
        if name == "person_years" and (column := header.find_person_years()) is not None:
            candidates.append(column)
        if name not in columns and candidates:
            columns[name] = _choose(header, name, candidates)
    _require_enough(header, columns)
    return columns


def _choose(header: Header, name: str, candidates: list[int]) -> int:
    """`population` beside `women` may be both sexes, and `country` beside `region` the wider."""
    exact = [i for i in candidates if header.keys[i] == squash(name) and name != "population"]
    if len(candidates) > 1 and not exact:
        first, second = (header.names[i] for i in candidates[:2])
        cause = f"both {first} and {second} could be {name}; choose, as in --column {name}={first}"
        raise InputError(header, cause)
    return (exact or candidates)[0]


def _require_enough(header: Header, columns: dict[str, int]) -> None:
    def refuse(name: str) -> None:
        found = ", ".join(header.names)
        cause = f"no {name} column among {found}; name it with --column {name}=HEADING"
        raise InputError(header, cause)

    if "lx" in header.keys and not {"person_years", "mx"} & set(columns):
        heading = header.names[header.keys.index("lx")]
        raise InputError(
            header,
            f"{heading} is survivors, not person-years lived; add an Lx or mx column, or, if it "
            f"does hold nLx, say --column person_years={heading}",
        )
    if not {"location", "location_code"} & set(columns):
        refuse("location")
    if "year" not in columns:
        refuse("year")
    if not set(VALUES) & set(columns):
        refuse("population")
    if "age" not in columns and set(VALUES[:4]) & set(columns):
        refuse("age")
