"""Simulated data, an independent reference, and ways to drive the product."""
