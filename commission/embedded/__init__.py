"""The PostgreSQL server that lives in the data folder, and the Django backend that starts it on demand."""
