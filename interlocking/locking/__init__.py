"""What a locking sheet allows, and the proof that it allows no fault. docs/plans.md gives the method."""
