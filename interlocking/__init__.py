"""Domain logic for interlocking plants and their rules, in plain Python with no Django."""
