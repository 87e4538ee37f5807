-- Blue and Espenshade, Figures 8-15: the swirl of stable and nonstable momentum.

-- $dataset: a UN revision, which HMD extends backwards; or hmd alone
-- $countries = ARG BEL BRA EGY ETH FIN FRA HTI IDN IND JPN KEN NGA SWE TUR ZAF: ISO3 codes
SELECT location, year, stable_momentum, nonstable_momentum, is_projection, source
FROM momentum_history
WHERE dataset = $dataset AND iso3 IN regexp_split_to_array($countries, '[ ,]+')
ORDER BY location, year
