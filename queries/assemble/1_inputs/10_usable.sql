-- One row per input that has values.
-- A view, as it only selects.
FROM inputs WHERE NOT is_blank
