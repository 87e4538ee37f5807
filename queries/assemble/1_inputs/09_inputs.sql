-- One row per input, with its cells.
-- A view, as it only selects.
FROM candidates JOIN chosen USING (input_id)
