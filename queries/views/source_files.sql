-- One row per file that has been loaded into a dataset.
SELECT dataset, name, path, sha256, row_count, loaded_at
FROM popmomentum_store.source_files
