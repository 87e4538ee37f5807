-- One row per pooled period, with its measures.
FROM measured('pooled')
