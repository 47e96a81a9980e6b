"""Item names that are valid, but that this disk cannot keep apart or cannot have at all."""

import os
from collections.abc import Collection
from pathlib import Path

from slfcorpus.errors import ConflictError
from slfcorpus.store.names import PRIVATE, is_device


def check_storable(root: Path, names: Collection[str]) -> None:
    """Refuse to change these items if one would overwrite another, or be taken for a device.

    No command makes such names, but they can come in a zip or a merge from a Linux machine.
    """
    remedy = "Nothing was changed. Rename it on the computer that it came from; see `slf check`."
    for name in names if os.name == "nt" else ():
        if any(map(is_device, name.split("/"))):
            raise ConflictError(f"Windows reserves the name of '{name}'", str(root), None, remedy)
    if not os.path.exists(root / PRIVATE.upper()):
        return
    folders = {name.rpartition("/")[0] for name in names}
    spellings = {
        f"{folder}/{file}".lower(): f"{folder}/{file}"
        for folder in folders
        if (folder == "roms" or folder.endswith("/txt")) and (root / folder).is_dir()
        for file in os.listdir(root / folder)
    }
    for name in names:
        for each in (name.partition("/")[0], name):
            if (other := spellings.setdefault(each.lower(), each)) != each:
                message = f"this disk takes '{each}' and '{other}' as the same name"
                raise ConflictError(message, str(root), None, remedy)
