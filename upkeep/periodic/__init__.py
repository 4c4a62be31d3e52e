"""Periodic tests: which a piece of apparatus needs, how a reading is judged, and when the next is due."""
