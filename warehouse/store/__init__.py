"""The file: opening it, its format and migrations, look-ups and status."""
