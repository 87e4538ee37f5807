-- One row per group in `stale_members` and two members that share people, or may do so.
WITH memberships AS (
    {{ memberships }}
),

members AS (
    SELECT
        dataset, group_name, location_code, location,
        [location_code] || coalesce(parts, []) AS own_parts,
        kind = 'un' AND NOT is_country AND parts IS NULL AS is_unknown
    FROM stale_members
    JOIN popmomentum_store.locations USING (dataset, location_code)
    JOIN popmomentum_store.datasets USING (dataset)
    LEFT JOIN (
        SELECT dataset, whole_code AS location_code, list(part_code) AS parts
        FROM memberships
        GROUP BY ALL
    ) USING (dataset, location_code)
)

SELECT
    dataset, group_name,
    list_has_any(one.own_parts, other.own_parts) AS is_certain,
    one.location || ' and ' || other.location
        || CASE
            WHEN is_certain THEN ' overlap'
            ELSE ' may overlap, as only a list of locations can tell'
        END
        AS overlap
FROM members AS one
JOIN members AS other USING (dataset, group_name)
WHERE one.location_code < other.location_code AND (is_certain OR one.is_unknown OR other.is_unknown)
