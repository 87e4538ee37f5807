range(year, year + greatest(period_years, 1))
