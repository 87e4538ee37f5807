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
