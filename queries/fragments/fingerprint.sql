hash(population, person_years, maternity, male_population_size, male_life_expectancy)
