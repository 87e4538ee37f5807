-- One row per dataset, with the citation and licence of its source.
SELECT dataset, kind, revision, first_projection_year, fertility_pattern, citation, licence
FROM popmomentum_store.datasets
