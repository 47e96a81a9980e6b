"""Item names such as `deu/txt/2`, and the IDs they are made of."""

import re
from collections.abc import Container, Iterable

from slfcorpus.errors import ConflictError, FormatError

PRIVATE = ".slfcorpus"
LANGUAGE_ITEMS = ("lexicon", "index", "toc")

_ID = re.compile(r"[A-Za-z0-9](?:[A-Za-z0-9_.+-]{0,98}[A-Za-z0-9_+-])?")
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")
_LITTER = re.compile(r"(?i)thumbs\.db|desktop\.ini|.*\.(bak|orig|rej|swp|tmp)")
_SYNC_COPY = re.compile(r"(?i)\.sync-conflict-|\(.*(conflict|konflikt|conflit).*\)|[ _]conflict-\d")
_COMPUTER = re.compile(r"-(?=[A-Za-z].{2})")


def is_id(name: str) -> bool:
    """Return whether `name` is a valid ID. Names such as `a.bak` and `Thumbs.db` are not."""
    if name.isdigit():
        return name.isascii() and len(name) <= 100
    return bool(_ID.fullmatch(name)) and not _LITTER.fullmatch(name)


def is_litter(name: str) -> bool:
    """Return whether this is the name of an editor's backup, a hidden file or a system file."""
    return (
        name[0] in ".~#" or name[-1] == "~" or name == "__MACOSX" or bool(_LITTER.fullmatch(name))
    )


def is_sync_copy(name: str, others: Container[str]) -> bool:
    """Return whether a file is named like a conflict copy by Dropbox, Syncthing or OneDrive.

    OneDrive adds only the computer's name, as in `3-LAPTOP`, so `others` must have the original.
    """
    if _SYNC_COPY.search(name.rpartition("/")[2]):
        return True
    if re.fullmatch(r"(.*/txt/)\d+-[A-Z][\w-]{2,}", name):
        return True
    stem = name.removesuffix(".rom")
    cuts = (match.start() for match in _COMPUTER.finditer(stem, stem.rfind("/") + 1))
    originals = (stem[:cut] + name[len(stem) :] for cut in cuts)
    # Romanizations are often named like `german-old`, so a computer's name needs a capital there.
    is_plain_name = name.startswith("roms/") and stem == stem.lower()
    return not is_plain_name and any(original in others for original in originals)


def is_language_id(name: str) -> bool:
    return is_id(name) and name.lower() not in ("langs", "roms")


def is_text_id(name: str) -> bool:
    """Return whether `name` can be a text's ID. A period would make a location ambiguous."""
    return "." not in name and is_id(name)


def is_device(name: str) -> bool:
    return bool(_DEVICE.fullmatch(name))


def check_new_id(name: str, kind: str, taken: Iterable[str]) -> None:
    """Refuse an ID that could not be a file's name on every system."""
    valid = {"language": is_language_id, "text": is_text_id}.get(kind, is_id)
    if not valid(name) or is_device(name):
        raise FormatError(
            f"'{name}' cannot be the ID of a {kind}",
            remedy="Use ASCII letters, digits, _ and -, and no name that SLF or Windows reserves.",
        )
    for other in taken:
        if other.lower() == name.lower():
            remedy = "Choose another ID; Windows and macOS take upper and lower case as the same."
            raise ConflictError(f"there is already a {kind} '{other}'", remedy=remedy)


def is_item(name: str) -> bool:
    match name.split("/"):
        case ["langs"]:
            return True
        case ["roms", rom]:
            return is_id(rom)
        case [language, item]:
            return is_language_id(language) and item in LANGUAGE_ITEMS
        case [language, "txt", text]:
            return is_language_id(language) and is_text_id(text)
    return False


def id_order(name: str) -> tuple[int, int, str]:
    """Sort key: numbers by value, then other IDs."""
    return (0, int(name), name) if name.isascii() and name.isdigit() else (1, 0, name)
