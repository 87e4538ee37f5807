CASE
        WHEN measure = 'midyear_population' THEN 'population'
        WHEN measure IN ('person_years', 'death_rate', 'deaths', 'exposure') THEN 'mortality'
        WHEN measure IN ('fertility_rate', 'fertility_percent', 'births_by_age') THEN 'fertility'
        ELSE measure
    END
