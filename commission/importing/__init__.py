"""Tables in: reading a file, understanding each row, previewing, and entering all of it or none."""
