"""A plant's plan as tables: reading, checking and writing them. docs/plans.md describes the format."""
