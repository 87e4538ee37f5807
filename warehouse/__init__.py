"""The DuckDB file, and everything that reads or writes it. Private."""
