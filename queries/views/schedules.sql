-- One row per dataset, variant, location and year: the lists that the SQL functions take.
SELECT
    {{ keys }}, population, person_years, maternity,
    male_population, male_person_years, sex_ratio_at_birth, female_migrants, male_migrants
FROM popmomentum_store.results
JOIN popmomentum_store.locations USING (dataset, location_code)
