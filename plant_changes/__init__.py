"""Applications to discontinue or change a plant, with public notice and protests."""
