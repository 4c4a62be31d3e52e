"""The steps of `start`: lock the folder, check the port, prepare the database, and run the processes."""
