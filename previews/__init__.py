"""Papers read in the page: their pages as pictures, and their words for search. All of it can be made again."""
