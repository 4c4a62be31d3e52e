"""The project: settings, start-up, the seeded record, and the pages that gather from every package."""
