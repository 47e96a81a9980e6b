"""Turning the language tags in files into language IDs that can be folder names."""

import re

from slfcorpus.store.names import is_device


def folder_name(code: str) -> str:
    """Return the code, with `_` added if Windows reserves it, as it does Cofán's `con`."""
    return code + "_" * is_device(code)


def language_of(tag: str) -> str:
    """The language of a writing system: `apy` for `apy-Latn-BR`. A private code keeps its name."""
    if private := re.match(r"(?i)(?:(q[a-t][a-z]-)(?:\w+-)*?)?(x-(?:sil-)?[^-]+)", tag):
        return (private[1] or "") + private[2]
    return folder_name(re.split("[-_]", tag)[0] or tag)
