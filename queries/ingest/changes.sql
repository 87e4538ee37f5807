-- One row: what the incoming files do to the stored cells.
SELECT
    (SELECT coalesce(sum(list_count(cells)), 0) FROM additions)
        + (SELECT coalesce(sum(list_count(cells)), 0) FROM replacements WHERE is_new) AS added,
    (SELECT coalesce(sum(changed_cells), 0) FROM replacements WHERE NOT is_new) AS changed,
    (
        SELECT coalesce(list(DISTINCT files ORDER BY files), [])
        FROM (
            SELECT arg_min(source_file, position) || ' and ' || arg_max(source_file, position) AS files
            FROM versions
            WHERE position > 0 AND is_whole AND NOT is_blank AND NOT is_reissue
            GROUP BY series_id
            HAVING arg_min(hash(cells), position) <> arg_max(hash(cells), position)
        )
    ) AS disagreements
