"""SQL, one relation or macro a file. `warehouse/store/sql_files.py` reads it. Private."""
