"""Programs that open users' files. Each runs in a process of its own, without Django.

PDFium is not safe among threads, and a damaged file may hang it, crash it or use up the memory.
"""
