"""A clerk's pages on the register, on hearings and on orders."""
