#!/usr/bin/env python
from commission.cli import main

if __name__ == "__main__":
    main()
