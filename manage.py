#!/usr/bin/env python
"""Runs the command line from a checkout."""

from commission.cli import main

if __name__ == "__main__":
    main()
