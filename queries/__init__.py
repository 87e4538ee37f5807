"""SQL, one relation or macro a file. `warehouse/sql_files.py` reads it. Private."""
