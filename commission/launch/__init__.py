"""What `start` does: claim the folder and the port, open the books, and run the office's processes."""
