"""`python -m lims`, the same as `lims`."""

from lims.cli import main

if __name__ == "__main__":
    main()
