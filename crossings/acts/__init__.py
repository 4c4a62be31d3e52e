"""A clerk's additions and corrections to the register."""
