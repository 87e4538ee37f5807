-- One row per place and place that lies within it, as far as the dataset tells.
    SELECT whole.dataset, whole.location_code AS whole_code, part.location_code AS part_code
    FROM popmomentum_store.locations AS whole
    JOIN popmomentum_store.datasets USING (dataset)
    JOIN (
        SELECT
            *,
            bool_or(development_group = 'least developed') OVER (PARTITION BY dataset) AS marks_least
        FROM popmomentum_store.locations
        SEMI JOIN (FROM popmomentum_store.datasets WHERE kind <> 'custom') USING (dataset)
    ) AS part USING (dataset)
    WHERE whole.location_code NOT IN (SELECT group_name FROM popmomentum_store.group_members) AND CASE
        WHEN kind = 'hmd' THEN whole.is_country AND NOT part.is_country AND (
            -- GBR_SCO lies in GBR_NP, and a state in USA.
            regexp_full_match(part.location_code, whole.iso3 || '[A-Z_]+')
            OR whole.iso3 = 'USA' AND regexp_full_match(part.location_code, '[A-Z]{2}')
        )
        WHEN whole.is_country OR NOT part.is_country THEN false
        ELSE whole.location_code = '900'
            OR list_contains(part.part_of, whole.location_code)
            -- A warehouse of format 1 has only the names.
            OR lower(whole.location) IN (lower(part.region), lower(part.subregion))
            OR CASE whole.location_code
                WHEN '901' THEN part.development_group = 'more developed'
                WHEN '902' THEN part.development_group <> 'more developed'
                WHEN '934' THEN part.development_group = 'less developed' AND marks_least
                WHEN '941' THEN part.development_group = 'least developed'
            END
    END
