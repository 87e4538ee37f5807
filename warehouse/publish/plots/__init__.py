"""Pictures and the report, drawn with Altair and rendered without a browser."""
