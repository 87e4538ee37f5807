"""Which column of a custom table is which."""

from ..errors import InputError
from ..files.header import Header, find_header
from ..files.labels import squash
from ..files.sexes import find_sex_column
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


def is_custom_header(keys: list[str]) -> bool:
    """One that needs no --column."""
    found = {name for name, headings in COLUMN_NAMES.items() if {*map(squash, headings)} & {*keys}}
    return "age" in found and (bool(found & set(VALUES)) or "lx" in keys)


def find_custom_header(sheet: Sheet, options: CustomOptions) -> Header | None:
    known = {squash(name) for names in COLUMN_NAMES.values() for name in names}
    known |= {"lx", *map(squash, options.columns.values())}
    return find_header(sheet, lambda keys: len(known & set(keys)) >= 2, options.decimal_mark)


def mapped_columns(header: Header, options: CustomOptions) -> dict[str, int]:
    """Those that `--column` names, and that this sheet has."""
    columns = {}
    for name, heading in options.columns.items():
        exact = [i for i, each in enumerate(header.names) if each == heading]
        matches = exact or [
            i for i, key in enumerate(header.keys) if key and key == squash(heading)
        ]
        if len(matches) > 1:
            raise InputError(header, f"two columns are named {heading}; rename one")
        if matches:
            columns[name] = matches[0]
    return columns


def find_columns(header: Header, options: CustomOptions) -> dict[str, int]:
    columns = mapped_columns(header, options)
    taken = set(columns.values())
    for name in COLUMN_NAMES:
        candidates = [i for i in _candidates(header, name) if i not in taken]
        if name not in columns and candidates:
            columns[name] = _choose(header, name, candidates)
    if "sex" not in columns and (sex := find_sex_column(header, columns.values())) is not None:
        columns["sex"] = sex
    _require_enough(header, columns)
    return columns


def _candidates(header: Header, name: str) -> list[int]:
    keys = [squash(heading) for heading in COLUMN_NAMES[name]]
    columns = [i for key in keys for i, own in enumerate(header.keys) if own == key]
    if name == "person_years":
        # Where `lx` and `Lx` have both lost their case, `Lx` is the later one.
        alike = [i for i, key in enumerate(header.keys) if key == "lx"]
        columns += [i for i in alike if header.names[i] == "Lx"] or alike[1:]
    return columns


def _choose(header: Header, name: str, candidates: list[int]) -> int:
    """`population` beside `women` may be both sexes, and `country` beside `region` the wider."""
    exact = [i for i in candidates if header.keys[i] == squash(name) and name != "population"]
    if len(exact or candidates) > 1:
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
