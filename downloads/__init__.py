"""Files that take long to make, and the limit on what a stranger may ask of the office."""
