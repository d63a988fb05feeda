"""`python -m slotlib` is the `slotlib` command."""

import sys

from slotlib.cli import main

if __name__ == "__main__":
    sys.exit(main())
