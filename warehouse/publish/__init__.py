"""All that reads a warehouse for people: SQL output, exports, pictures and the report."""
