"""Simulation of a locking sheet, and the proof that it allows no fault. docs/plans.md gives the method."""
