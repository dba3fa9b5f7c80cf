"""What a power cut could take, beyond a file's contents."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path


def sync_folders(folder: Path) -> None:
    """Put on the disk the names in this folder, and those that lead to it.

    Syncing a new file does not do that, and its contents are then on the disk in vain.
    """
    folder = folder.resolve()
    for each in (folder, *folder.parents):
        with suppress(OSError):  # one that we may not read, or whose file system cannot
            descriptor = os.open(each, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)
