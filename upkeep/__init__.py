"""The upkeep of plants: defects and their repair, inspectors' briefings and rounds, and work with no signal."""
