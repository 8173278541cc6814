"""Files that are either whole or absent, and that say how they were made."""

import os

# HDF5's locks fail on many network file systems, and a file that is renamed once it is whole needs none.
os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")
