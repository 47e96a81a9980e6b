"""Every rule of SLF, checked in one run that changes nothing and stops at no fault."""

import os

from slfcorpus.corpus.corpus import Corpus
from slfcorpus.errors import Problem
from slfcorpus.maintain.checks.codes import CODES, Findings
from slfcorpus.maintain.checks.entries import check_forms, check_lexicon
from slfcorpus.maintain.checks.languages import check_langs, check_roms, orthography_of
from slfcorpus.maintain.checks.texts import check_texts
from slfcorpus.maintain.checks.toc import check_copies, check_toc

__all__ = ["CODES", "check"]


def check(corpus: Corpus, lang: str | None = None) -> list[Problem]:
    """Return every problem in the corpus as a list of `Problem`s, sorted by file and line.

    With `lang`, the other languages' texts, tocs and lexicons are skipped. Nothing is changed.
    `CODES` lists each problem's code, severity and remedy.
    """
    found = Findings(corpus.store)
    with corpus.reading():
        check_copies(found, "")
        check_copies(found, "roms")
        roms = check_roms(found)
        languages = check_langs(found, roms)
        if lang is not None and lang not in languages:
            corpus[lang]
        for name in languages if lang is None else [lang]:
            orthography = orthography_of(languages[name], roms)
            check_toc(found, name, corpus.path.absolute().parent)
            entries, uses = check_lexicon(found, name), check_texts(found, name)
            check_forms(found, name, entries, uses, orthography)
    return sorted(found.problems, key=_place)


def _place(problem: Problem) -> tuple[str, int, str, int]:
    folder, name = os.path.split(problem.file or "")
    return folder, len(name) if name.isdigit() else 0, name, problem.line or 0
