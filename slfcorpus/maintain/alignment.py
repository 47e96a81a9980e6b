"""Fitting one per-token line to a sentence's new words."""

from collections.abc import Sequence

from slfcorpus.corpus._alignment import Sources as Sources
from slfcorpus.corpus._alignment import is_about_words as is_about_words
from slfcorpus.corpus._alignment import same_words as same_words
from slfcorpus.corpus._alignment import sources_of as sources_of
from slfcorpus.corpus._alignment import with_tokens
from slfcorpus.corpus._spread import NONE
from slfcorpus.corpus._spread import is_tier as is_tier
from slfcorpus.corpus._spread import tokens_meant as tokens_meant
from slfcorpus.store.blocks import Block


def realigned(key: str, value: str, size: int, sources: Sources, tokens: Sequence[str]) -> str:
    """Return the value of a line written for `size` tokens, adjusted to the new `tokens`.

    The result is empty if nothing is left of it.
    """
    if tokens_meant(key, value) != size:
        return value
    known = dict(zip(sources, tokens, strict=True))
    old = Block([("w", " ".join(known.get(i, NONE) for i in range(size))), (key, value)])
    return with_tokens(old, list(tokens), sources).get(key) or ""
