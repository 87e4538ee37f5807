CASE
        WHEN measure LIKE 'fertility%' OR measure = 'births_by_age'
            THEN ages[1] <= 15 AND ages[-1] + spans[-1] >= 50
        ELSE ages[1] = 0 AND spans[-1] IS NULL
    END IS TRUE
