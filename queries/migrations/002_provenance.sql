-- Format 2: each series knows which load brought it, and what was doubtful about it.
ALTER TABLE popmomentum_store.series ADD COLUMN load_number INTEGER DEFAULT 0;
ALTER TABLE popmomentum_store.series ADD COLUMN source_path VARCHAR;  -- NULL from format 1
-- How far `rival_file`, an earlier file of the same load, differs from it.
ALTER TABLE popmomentum_store.series ADD COLUMN disagreement DOUBLE;
ALTER TABLE popmomentum_store.series ADD COLUMN rival_file VARCHAR;
ALTER TABLE popmomentum_store.series ADD COLUMN derivation VARCHAR;
ALTER TABLE popmomentum_store.series ADD COLUMN unknown_share DOUBLE;  -- of no known age
ALTER TABLE popmomentum_store.series ADD COLUMN total_error DOUBLE;    -- against its own total

ALTER TABLE popmomentum_store.datasets ADD COLUMN extends_open_age BOOLEAN DEFAULT false;
-- The codes of the aggregates that a country belongs to, if a list of locations says so.
ALTER TABLE popmomentum_store.locations ADD COLUMN part_of VARCHAR[];

ALTER TABLE popmomentum_store.results ADD COLUMN extended_from INTEGER;
ALTER TABLE popmomentum_store.five_year_results ADD COLUMN extended_from INTEGER;
ALTER TABLE popmomentum_store.results ADD COLUMN derivation VARCHAR;
ALTER TABLE popmomentum_store.five_year_results ADD COLUMN derivation VARCHAR;

-- The files of one load share their time.
UPDATE popmomentum_store.series
SET load_number = files.load_number
FROM (
    SELECT dataset, name, dense_rank() OVER (ORDER BY max(loaded_at)) AS load_number
    FROM popmomentum_store.source_files
    GROUP BY dataset, name
) AS files
WHERE files.dataset = series.dataset AND files.name = series.source_file;

-- What projections need beyond a schedule. The next counts are at the period's end, in its borders.
ALTER TABLE popmomentum_store.results ADD COLUMN male_population DOUBLE[];
ALTER TABLE popmomentum_store.results ADD COLUMN male_person_years DOUBLE[];
ALTER TABLE popmomentum_store.results ADD COLUMN female_migrants DOUBLE[];
ALTER TABLE popmomentum_store.results ADD COLUMN male_migrants DOUBLE[];
ALTER TABLE popmomentum_store.results ADD COLUMN next_population DOUBLE[];
ALTER TABLE popmomentum_store.results ADD COLUMN next_male_population DOUBLE[];
ALTER TABLE popmomentum_store.results ADD COLUMN is_last_in_its_borders BOOLEAN;

-- Each place projected as one population, from its first projected period.
CREATE TABLE popmomentum_store.projections (
    dataset VARCHAR NOT NULL,
    variant VARCHAR NOT NULL,
    location_code VARCHAR NOT NULL,
    base_year INTEGER NOT NULL,
    year INTEGER NOT NULL,
    scenario VARCHAR NOT NULL,
    has_men BOOLEAN NOT NULL,
    population DOUBLE NOT NULL,
    women DOUBLE NOT NULL,
    births DOUBLE,
    under_15 DOUBLE,
    aged_15_to_64 DOUBLE,
    aged_65_plus DOUBLE
);

-- The same, with aggregates and groups as the sums of their parts.
CREATE TABLE popmomentum_store.scenarios AS
SELECT *, NULL::VARCHAR AS projected_as FROM popmomentum_store.projections;

CREATE TABLE popmomentum_store.parts (
    dataset VARCHAR NOT NULL,
    whole_code VARCHAR NOT NULL,
    part_code VARCHAR,  -- NULL for a group's member that the dataset lacks
    is_group BOOLEAN NOT NULL
);
