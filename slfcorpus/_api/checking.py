"""Checking a corpus against the rules of the format."""

import os

from slfcorpus._api.selection import Source, owner
from slfcorpus._api.sources import chosen
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.text import Text
from slfcorpus.errors import Problem
from slfcorpus.maintain import checks


def check(source: Source, *, lang: str | None = None) -> list[Problem]:
    """Return all that breaks a rule of the format, by file and line, as `slf check` does.

    For a text, the problems in the files of other texts are left out.

    >>> import slfcorpus
    >>> slfcorpus.check("sample-corpus")
    []
    """
    if isinstance(source, str | os.PathLike):
        source = Corpus(source)
    if isinstance(source, Corpus):
        # Its list of languages may be what is at fault.
        return checks.check(source, lang)
    found, problems = chosen(source, lang), list[Problem]()
    for language in dict.fromkeys(map(owner, found)):
        others = {text.item for text in language.txt.simple()}
        for each in (each for each in found if owner(each) is language):
            if isinstance(each, Language):
                others.clear()
            else:
                text = each if isinstance(each, Text) else language.txt[each.location.text]
                others -= {below.item for below in text.walk()}
        files = set(map(language.store.label, others))
        problems += (p for p in checks.check(language.corpus, language.id) if p.file not in files)
    return list(dict.fromkeys(problems))
