"""All that changes a warehouse: ingest, assemble, check and measure."""
