-- One row per five-year block, with its measures.
FROM measured('five_year_schedules')
