"""Every change that oversight makes to the record. Each function is one transaction."""
