"""Every register, as JSON under /api/v1/ and as a file under /export/."""
