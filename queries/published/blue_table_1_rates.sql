-- Blue and Espenshade (2011), Table 1: their GRRs and NRRs beside ours.
WITH published (iso3, paper_grr, paper_nrr) AS (VALUES
    ('ETH', 2.651, 2.101), ('HTI', 1.729, 1.499), ('KEN', 2.443, 1.955), ('NGA', 2.354, 1.839),
    ('EGY', 1.408, 1.336), ('IND', 1.328, 1.172), ('ZAF', 1.256, 1.037), ('ARG', 1.105, 1.080),
    ('BRA', 0.927, 0.892), ('IDN', 1.066, 1.022), ('TUR', 1.040, 1.003), ('BEL', 0.863, 0.856),
    ('FIN', 0.892, 0.884), ('FRA', 0.912, 0.914), ('JPN', 0.615, 0.611), ('SWE', 0.917, 0.898)
)
SELECT location, grr::DECIMAL(4, 3) AS grr, paper_grr, nrr::DECIMAL(4, 3) AS nrr, paper_nrr
FROM momentum JOIN published USING (iso3)
WHERE dataset = 'wpp2008' AND year = 2005
ORDER BY paper_nrr DESC
