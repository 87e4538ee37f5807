-- Format 1. A released migration is never edited: a change to storage is a new file.
CREATE SCHEMA popmomentum_store;

CREATE TABLE popmomentum_store.format (
    format_version INTEGER NOT NULL,
    release VARCHAR,      -- of the popmomentum that wrote the views
    definitions VARCHAR,  -- a digest of their SQL and comments
    shipped VARCHAR[]     -- the names in schema main that are ours to replace
);
INSERT INTO popmomentum_store.format VALUES (1, NULL, NULL, []);

CREATE TABLE popmomentum_store.datasets (
    dataset VARCHAR NOT NULL,
    kind VARCHAR NOT NULL,
    revision INTEGER,
    first_projection_year INTEGER,
    fertility_pattern VARCHAR NOT NULL,
    citation VARCHAR,
    licence VARCHAR
);

CREATE TABLE popmomentum_store.source_files (
    dataset VARCHAR NOT NULL,
    name VARCHAR NOT NULL,
    path VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL,
    row_count BIGINT NOT NULL,
    loaded_at TIMESTAMP NOT NULL
);

CREATE TABLE popmomentum_store.locations (
    dataset VARCHAR NOT NULL,
    location_code VARCHAR NOT NULL,
    location VARCHAR NOT NULL,
    iso3 VARCHAR,
    is_country BOOLEAN NOT NULL,
    region VARCHAR,
    subregion VARCHAR,
    development_group VARCHAR,
    authority TINYINT NOT NULL
);

-- Every input, as `loaders/tidy.py` defines it. The key runs from dataset to is_single_age.
CREATE TABLE popmomentum_store.series (
    dataset VARCHAR NOT NULL,
    variant VARCHAR NOT NULL,
    location_code VARCHAR NOT NULL,
    year INTEGER NOT NULL,
    period_years INTEGER NOT NULL,  -- 0 for a count at a date
    measure VARCHAR NOT NULL,
    sex VARCHAR NOT NULL,
    is_single_age BOOLEAN NOT NULL,
    ages SMALLINT[] NOT NULL,
    spans SMALLINT[] NOT NULL,      -- NULL in an open group
    cells DOUBLE[] NOT NULL,
    source_file VARCHAR NOT NULL,
    is_reissue BOOLEAN NOT NULL
);

CREATE TABLE popmomentum_store.model_life_tables (
    dataset VARCHAR NOT NULL,
    life_expectancy DOUBLE NOT NULL,
    ages SMALLINT[] NOT NULL,
    spans SMALLINT[] NOT NULL,
    cells DOUBLE[] NOT NULL,
    source_file VARCHAR NOT NULL
);

CREATE TABLE popmomentum_store.group_members (
    group_name VARCHAR NOT NULL,
    member VARCHAR NOT NULL,  -- an ISO3 code, or the location_code of a place that has none
    only_dataset VARCHAR
);

-- The tables below are derived from those above, and `refresh` rebuilds them.
CREATE TABLE popmomentum_store.gaps (
    dataset VARCHAR NOT NULL,
    variant VARCHAR NOT NULL,
    location_code VARCHAR NOT NULL,
    year INTEGER NOT NULL,
    period_years INTEGER NOT NULL,
    age_width INTEGER,
    is_projection BOOLEAN,
    fertility_source VARCHAR,
    mortality_source VARCHAR,
    missing VARCHAR NOT NULL
);

CREATE TABLE popmomentum_store.findings AS
SELECT
    * EXCLUDE (missing),
    NULL::VARCHAR AS check_name,
    NULL::VARCHAR AS severity,
    NULL::VARCHAR AS message,
    NULL::DOUBLE AS value,
    NULL::DOUBLE AS bound,
    NULL::INTEGER AS age,
    NULL::VARCHAR AS source_file
FROM popmomentum_store.gaps;

CREATE TABLE popmomentum_store.results AS
SELECT
    * EXCLUDE (missing),
    NULL::VARCHAR AS population_date,
    NULL::DOUBLE[] AS population,
    NULL::DOUBLE[] AS person_years,
    NULL::DOUBLE[] AS maternity,
    NULL::DOUBLE AS total_momentum,
    NULL::DOUBLE AS stable_momentum,
    NULL::DOUBLE AS nonstable_momentum,
    NULL::DOUBLE AS offset_factor,
    NULL::DOUBLE AS population_size,
    NULL::DOUBLE AS stable_equivalent,
    NULL::DOUBLE AS stationary_size,
    NULL::DOUBLE AS stable_stationary_size,
    NULL::DOUBLE AS nrr,
    NULL::DOUBLE AS grr,
    NULL::DOUBLE AS intrinsic_rate,
    NULL::DOUBLE AS life_expectancy,
    NULL::DOUBLE AS mean_age_stationary,
    NULL::DOUBLE AS mean_age_stable,
    NULL::DOUBLE AS sex_ratio_at_birth,
    NULL::DOUBLE AS male_population_size,
    NULL::DOUBLE AS male_life_expectancy,
    NULL::DOUBLE AS male_momentum,
    NULL::DOUBLE AS both_sexes_momentum,
    NULL::DOUBLE AS both_sexes_stationary_size,
    NULL::INTEGER AS warning_count
FROM popmomentum_store.gaps;

CREATE TABLE popmomentum_store.five_year_results AS
SELECT *, NULL::INTEGER AS years_present FROM popmomentum_store.results;
