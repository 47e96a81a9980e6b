"""Manage, search and convert linguistic corpora in the Selkie Language Format.

Open a `Corpus`, or pass its path to a function: `concordance`, `query` and `fulltext` search,
`frequencies` and `tokens` count and tabulate, `import_files` and `export` convert.

>>> import slfcorpus
>>> [hit.match for hit in slfcorpus.concordance("sample-corpus", "dass")]
['dass', 'daß', 'dasz']
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from slfcorpus.corpus.concordance import Hit
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.index import TokenIndex
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import Entry, Lexicon
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.media import Media
from slfcorpus.corpus.romanization import Romanization
from slfcorpus.corpus.roms import Romanizations
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.corpus.text import Text, Texts
from slfcorpus.corpus.toc import Toc
from slfcorpus.errors import (
    ArgumentError,
    ArgumentTypeError,
    ConflictError,
    CycleError,
    FormatError,
    LimitError,
    NotFoundError,
    PositionError,
    Problem,
    SlfError,
    StorageError,
    StrictError,
    UsageError,
)

__version__ = "0.1.0"

# These are imported when they are first used, so that a program pays only for what it calls.
_LAZY = {
    "_api.reading": ["sentences", "tokens"],
    "_api.searching": ["concordance", "query", "fulltext", "lookup"],
    "_api.counting": ["frequencies", "collocations", "statistics", "Count", "Totals"],
    "_api.exchange": ["import_files", "export", "write_zip", "ImportReport", "ExportReport"],
    "_api.checking": ["check"],
    "_api.showing": ["to_text", "to_html"],
    "interlinear._analysis": ["Analysis"],
    # What `Sentence` and `Entry` ask of the layer above their own.
    "interlinear._analyser": ["_Analyser"],
}

if TYPE_CHECKING:
    from slfcorpus._api.checking import check
    from slfcorpus._api.counting import Count, Totals, collocations, frequencies, statistics
    from slfcorpus._api.exchange import ExportReport, ImportReport, export, import_files, write_zip
    from slfcorpus._api.reading import sentences, tokens
    from slfcorpus._api.searching import concordance, fulltext, lookup, query
    from slfcorpus._api.showing import to_html, to_text
    from slfcorpus.interlinear._analyser import Analyser
    from slfcorpus.interlinear._analysis import Analysis

    _Analyser = Analyser
else:

    def __getattr__(name):
        for module, names in _LAZY.items():
            if name in names:
                found = getattr(_import_module(f"{__name__}.{module}"), name.removeprefix("_"))
                return globals().setdefault(name, found)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


__all__ = [
    "Analysis",
    "ArgumentError",
    "ArgumentTypeError",
    "ConflictError",
    "Corpus",
    "Count",
    "CycleError",
    "Entry",
    "ExportReport",
    "Form",
    "FormatError",
    "Hit",
    "ImportReport",
    "Language",
    "Lexicon",
    "LimitError",
    "Location",
    "Media",
    "NotFoundError",
    "PositionError",
    "Problem",
    "Romanization",
    "Romanizations",
    "Sentence",
    "SlfError",
    "StorageError",
    "StrictError",
    "Text",
    "Texts",
    "Toc",
    "TokenIndex",
    "Totals",
    "UsageError",
    "check",
    "collocations",
    "concordance",
    "export",
    "frequencies",
    "fulltext",
    "import_files",
    "lookup",
    "query",
    "sentences",
    "statistics",
    "to_html",
    "to_text",
    "tokens",
    "write_zip",
]
