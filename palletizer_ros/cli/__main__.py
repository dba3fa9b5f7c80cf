"""`python -m palletizer_ros.cli` is `palletize`."""

import sys

from . import main

if __name__ == "__main__":
    sys.exit(main())
