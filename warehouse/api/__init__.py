"""The Python face. Its public names are those of the root package."""
