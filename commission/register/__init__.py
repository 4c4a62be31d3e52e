"""The public register: its lists, its pages and its API, each readable as of any day."""
