dataset, variant, location_code, year, period_years, measure, sex, is_single_age
