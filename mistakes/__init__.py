"""Putting the record right: striking out, taking back and merging, with one way of showing what will follow."""
