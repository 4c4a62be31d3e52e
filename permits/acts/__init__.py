"""Every change to a case or a permit. Each function is one transaction, whoever calls it."""
