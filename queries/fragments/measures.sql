total_momentum, stable_momentum, nonstable_momentum, offset_factor,
    population_size, stable_equivalent, stationary_size, stable_stationary_size,
    nrr, grr, intrinsic_rate, life_expectancy, mean_age_stationary, mean_age_stable,
    sex_ratio_at_birth, male_population_size, male_life_expectancy,
    male_momentum, both_sexes_momentum, both_sexes_stationary_size, warning_count
