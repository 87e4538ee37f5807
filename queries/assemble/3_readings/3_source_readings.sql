-- One row per country-period: what was doubtful about the files behind its inputs.
SELECT
    period_id,
    arg_max(reading(disagreement, NULL, input_id), (disagreement, measure, sex))
        FILTER (disagreement IS NOT NULL) AS files_disagree,
    max(reading(1, NULL, faulty_id)) FILTER (faulty_id IS NOT NULL) AS table_passed_over
FROM used_inputs
JOIN candidates USING (input_id)
LEFT JOIN (
    SELECT winner_id AS input_id, input_id AS faulty_id FROM overruled WHERE is_passed_over
) USING (input_id)
GROUP BY period_id
