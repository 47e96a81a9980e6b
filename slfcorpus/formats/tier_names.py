"""Which tiers the names in `--tier` stand for."""

from collections.abc import Collection, Iterable
from fnmatch import fnmatchcase
from unicodedata import normalize

from slfcorpus.errors import UsageError


def matching(setting: str, names: Collection[str]) -> list[str]:
    """Return the tier named `setting`, or else the tiers that match it as a glob pattern."""
    setting = normalize("NFC", setting)
    return [setting] if setting in names else [n for n in names if fnmatchcase(n, setting)]


def check_tiers(settings: Iterable[str], met: Collection[str]) -> None:
    """Refuse a name that fits no tier of any file read. One that only some files have is fine."""
    for setting in settings if met else ():
        if not matching(setting, met):
            names = ", ".join(f"'{name}'" for name in sorted(met))
            raise UsageError(f"there is no tier '{setting}'", remedy=f"The tiers are {names}.")
