"""The Texas record of 1902–1903: reading the files in fixtures/, and entering them."""
