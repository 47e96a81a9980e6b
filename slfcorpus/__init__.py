"""Manage, search and convert linguistic corpora in the Selkie Language Format."""

from slfcorpus.corpus.concordance import Hit
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import Entry
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.media import Media
from slfcorpus.corpus.romanization import Romanization
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.corpus.text import Text
from slfcorpus.errors import (
    ConflictError,
    CycleError,
    FormatError,
    LimitError,
    NotFoundError,
    Problem,
    SlfError,
    StorageError,
    StrictError,
    UsageError,
)

__all__ = [
    "ConflictError",
    "Corpus",
    "CycleError",
    "Entry",
    "Form",
    "FormatError",
    "Hit",
    "Language",
    "LimitError",
    "Location",
    "Media",
    "NotFoundError",
    "Problem",
    "Romanization",
    "Sentence",
    "SlfError",
    "StorageError",
    "StrictError",
    "Text",
    "UsageError",
]
