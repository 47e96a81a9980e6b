"""From the tags that files name languages by to IDs that can be folders."""

import re

from slfcorpus.store.names import is_device


def folder_name(code: str) -> str:
    """Cofán's code is `con`, which Windows keeps for a device."""
    return code + "_" * is_device(code)


def language_of(tag: str) -> str:
    """The language of a writing system: `apy` for `apy-Latn-BR`. A private code keeps its name."""
    if private := re.match(r"(?i)(?:(q[a-t][a-z]-)(?:\w+-)*?)?(x-(?:sil-)?[^-]+)", tag):
        return (private[1] or "") + private[2]
    return folder_name(re.split("[-_]", tag)[0] or tag)
