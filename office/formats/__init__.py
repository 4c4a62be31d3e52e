"""How dates and times are shown on every page."""
