-- Blue and Espenshade (2011): the turning points of four European series.
SELECT location,
    arg_min(year, stable_momentum) AS lowest_stable, arg_max(year, stable_momentum) AS highest_stable,
    round(max(total_momentum) FILTER (year < 1940), 3) AS peak_before_1940
FROM momentum_history
WHERE dataset = 'wpp2019' AND iso3 IN ('BEL', 'FIN', 'FRA', 'SWE') AND NOT is_projection
GROUP BY location
ORDER BY location
