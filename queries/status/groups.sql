-- One row per group of the user's.
SELECT
    group_name AS name,
    coalesce(only_dataset, 'all') AS datasets,
    string_agg(member, ' ' ORDER BY member) AS members
FROM popmomentum_store.group_members
GROUP BY ALL
ORDER BY name
