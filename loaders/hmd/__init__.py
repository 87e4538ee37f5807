"""The Human Mortality Database, its siblings, and the Human Fertility Database."""
