"""Runs the command line as `python -m commission`."""

from commission.cli import main

main()
