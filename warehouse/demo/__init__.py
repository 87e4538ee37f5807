"""Simulated countries, written in the real layouts and loaded by the real loaders."""
