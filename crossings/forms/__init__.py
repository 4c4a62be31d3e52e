"""The forms of the register, of hearings and of orders."""
