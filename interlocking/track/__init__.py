"""The track of a plant, and what follows from it: routes, exposures, distances, and a locking sheet."""
