"""Whose each case is, whom it waits for and how long, and the office's target times."""
