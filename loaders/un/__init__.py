"""The UN's World Population Prospects, in each layout that it is published in."""

from ..files.sheets import Sheet
from ..options import UnOptions
from ..tidy import Table
from . import bulk, location_lists, package, portal, workbook


def read_un(options: UnOptions, sheet: Sheet) -> list[Table]:
    for read in (bulk.read, portal.read, location_lists.read, workbook.read, package.read):
        if tables := read(sheet, options):
            return tables
    return []
