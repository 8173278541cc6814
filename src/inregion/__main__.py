"""`python -m inregion`: the same as the `inregion` command."""

import sys

from inregion.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
