"""Files to tidy Polars frames in standard units. Knows nothing of the database. Private."""
