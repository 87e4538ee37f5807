"""An analyst's own table, in three steps: `layout` makes long rows of it, `columns` names their
columns, and `rates` turns those into series."""
