-- One row per dataset and user's group that has a member in `stale`.
SELECT DISTINCT dataset, group_name AS location_code
FROM stale
JOIN popmomentum_store.locations AS places USING (dataset, location_code)
JOIN popmomentum_store.group_members ON member = coalesce(iso3, places.location_code)
WHERE dataset = coalesce(only_dataset, dataset)
