"""What is true of interlocking plants and their rules, in plain Python with no Django."""
