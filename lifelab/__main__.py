"""`python -m lifelab` is the `lifelab` command."""

from .workbook.cli import main

if __name__ == "__main__":
    main()
