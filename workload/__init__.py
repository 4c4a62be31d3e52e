"""Assignment of cases to clerks, days waiting, and the office's target times."""
