struct_pack(
        year := year::INTEGER, period_years := period_years::INTEGER, age_width := age_width::INTEGER,
        population, male_population, person_years, male_person_years, maternity, sex_ratio_at_birth,
        next_population, next_male_population, is_last_in_its_borders
    )
