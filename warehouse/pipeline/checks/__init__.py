"""The checks on every schedule: declared in `suites`, judged by Great Expectations."""
