-- Writes the additions and replacements, and marks their locations for recomputing.
DELETE FROM popmomentum_store.series AS stored
USING replacements AS new
WHERE stored.dataset = new.dataset
    AND stored.variant = new.variant
    AND stored.location_code = new.location_code
    AND stored.year = new.year
    AND stored.period_years = new.period_years
    AND stored.measure = new.measure
    AND stored.sex = new.sex
    AND stored.is_single_age = new.is_single_age;

INSERT INTO popmomentum_store.series BY NAME FROM additions;

INSERT INTO popmomentum_store.series BY NAME
SELECT * EXCLUDE (series_id, is_new, changed_cells) FROM replacements;

CREATE OR REPLACE TEMP TABLE stale AS
SELECT dataset, location_code FROM additions
UNION
SELECT dataset, location_code FROM replacements;

CREATE OR REPLACE TEMP TABLE loaded_years AS
SELECT DISTINCT dataset, variant, location_code, year FROM incoming_series;
