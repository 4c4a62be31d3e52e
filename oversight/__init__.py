"""After the order and the permit: compliance, penalties, costs, monthly reports, accidents and reminders."""
