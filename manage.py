#!/usr/bin/env python
"""The `lims` command, from a checkout."""

from lims.cli import main

if __name__ == "__main__":
    main()
