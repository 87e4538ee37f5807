"""The UN's World Population Prospects, in each layout that it is published in."""

from ..files.sheets import Sheet
from ..options import UnOptions
from ..tidy import Table
from . import bulk, location_lists, package, portal, workbook


def read_un(options: UnOptions, sheet: Sheet) -> list[Table]:
    for layout in (bulk, portal, location_lists, workbook, package):
        if tables := layout.read(sheet, options):
            return tables
    return []
