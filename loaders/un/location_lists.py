"""Regions and development groups, from `LOCATIONS` or an R package's `UNlocations`."""

import polars as pl

from ..files.header import find_header
from ..files.sheets import Sheet
from ..options import UnOptions
from ..tidy import Table
from .conventions import find_dataset, location_codes, table
from .places import Authority, locations

COLUMNS = {
    "code": ("LocID", "country_code"),
    "name": ("Location", "name"),
    "iso3": ("ISO3_Code",),
    "type": ("LocType", "location_type"),
    "region": ("GeoRegName", "area_name"),
    "subregion": ("SubRegName", "reg_name"),
    "more": ("MoreDev", "agcode_901000"),
    "least": ("LeastDev", "agcode_941000"),
}
MORE_DEVELOPED, LEAST_DEVELOPED, JAPAN = "901", "941", "392"
MORE_DEVELOPED_REGIONS = ["Europe", "Northern America", "Australia/New Zealand"]


def is_header(keys: list[str]) -> bool:
    return {"locid", "georegname"} <= set(keys) or {"countrycode", "areaname"} <= set(keys)


def read(sheet: Sheet, options: UnOptions) -> list[Table]:
    header = find_header(sheet, is_header, options.decimal_mark)
    if header is None:
        return []
    columns = {name: header.find(*names) for name, names in COLUMNS.items()}
    block = header.read(columns)
    block = block.filter(block.text("code").is_not_null())
    groups = pl.DataFrame(
        [location_codes(block), *map(block.text, ("region", "subregion", "more", "least"))]
    ).unique("location_code", maintain_order=True)

    # Older lists have no development columns; the UN defines the more developed by region.
    is_more_developed = pl.any_horizontal(
        pl.col("more") == MORE_DEVELOPED,
        pl.col("region", "subregion").is_in(MORE_DEVELOPED_REGIONS),
        pl.col("location_code") == JAPAN,
    )
    development = (
        pl.when(is_more_developed)
        .then(pl.lit("more developed"))
        .when(pl.col("least") == LEAST_DEVELOPED)
        .then(pl.lit("least developed"))
        .otherwise(pl.lit("less developed"))
    )
    groups = groups.select("location_code", "region", "subregion", development_group=development)
    places = locations(block, Authority.LOCATION_LIST)
    countries = groups.join(places.filter("is_country"), on="location_code", how="semi")
    places = places.update(countries, on="location_code")
    return [table(header, find_dataset(sheet.source, options), columns, len(block), places)]
