"""Casework: filings, signatures, inspections, permits and their ending."""
