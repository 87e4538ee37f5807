"""An analyst's own table, under common column names or under the ones that are mapped."""
