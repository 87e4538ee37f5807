-- One row per input that has values, and whether they are sound enough to compute with.
-- A view, as it only selects.
SELECT inputs.*, is_sound
FROM inputs
JOIN input_readings USING (input_id)
