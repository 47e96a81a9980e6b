"""The static site: the server's pages as files, with a search that runs in the browser."""

import json
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from slfcorpus.corpus.concordance import sentences_at
from slfcorpus.corpus.graph import children_first
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import LINKS
from slfcorpus.corpus.media import MEDIA_KEYS
from slfcorpus.corpus.spelling import stored_forms
from slfcorpus.corpus.text import Text
from slfcorpus.errors import ConflictError, NotFoundError, Problem, UsageError
from slfcorpus.interlinear._analyser import Analyser
from slfcorpus.progress import tracked
from slfcorpus.search.collation import sort_key
from slfcorpus.store.files import check_free, output
from slfcorpus.web.entries import Entries
from slfcorpus.web.links import ENTRIES_A_FILE, WHOLE, FileLinks
from slfcorpus.web.media import recording
from slfcorpus.web.offline import browser_data
from slfcorpus.web.pages import Pager, Pages

_ASSETS = ("site.css", "site.js", "offline.js")
# The names of what was written, so that the next export can remove a text that was withdrawn.
_MANIFEST = ".slf-site"
_MODES = {"form": "Form", "loose": "Loose", "translation": "Translation"}


class Site(NamedTuple):
    """A site's `home` page, its number of `files`, and `problems`: media added or missed."""

    home: Path
    files: int
    problems: list[Problem]


def export_site(
    languages: Sequence[Language],
    out: str | os.PathLike[str],
    texts: Sequence[Text] = (),
    force: bool = False,
) -> Site:
    """Write these languages into the folder `out`; with `texts`, only those and their entries."""
    out, problems = Path(out), list[Problem]()
    if not languages:
        raise NotFoundError("there is no language to export")
    corpus = languages[0].corpus
    if out.resolve() == corpus.path.resolve():
        raise UsageError("this is the corpus itself", str(out), remedy="Write elsewhere.")
    if out.is_file():
        raise ConflictError("this is not a folder", str(out), remedy="Choose another name.")
    check_free(out / "index.html", force)
    former, written = _former_files(out), list[str]()

    def write(name: str, content: str | Path) -> None:
        with output(out / name, force or name in former) as file:
            written.append(name)
            if isinstance(content, str):
                file.write(content.encode(errors="replace"))
            else:
                with open(content, "rb") as source:
                    shutil.copyfileobj(source, file)

    try:
        with corpus.reading():
            only = {below for text in texts for below in text.walk()} or None
            for language in languages:
                for name, content in _Section(language, only).files(problems):
                    write(f"{language.id}/{name}", content)
            for name in _ASSETS:
                write(name, (files(__package__) / "static" / name).read_text(encoding="utf-8"))
            write("index.html", Pages(corpus, FileLinks("", {}), only).home(list(languages)))
        for name in former - set(written):
            (out / name).unlink(missing_ok=True)
        former = set()
    finally:
        if written:
            with output(out / _MANIFEST, force=True) as file:
                file.write("\n".join(sorted({*former, *written})).encode())
    return Site(out / "index.html", len(written), problems)


def _former_files(out: Path) -> set[str]:
    with suppress(OSError, ValueError):
        names = (out / _MANIFEST).read_text(encoding="ascii").split()
        return {name for name in names if (out / name).resolve().is_relative_to(out.resolve())}
    return set()


class _Section:
    """One language's files."""

    def __init__(self, language: Language, only: set[Text] | None) -> None:
        self._language = language
        self._texts = [text for text in language.txt.values() if only is None or text in only]
        self._table = language.lexicon.table()
        names = dict.fromkeys(stored_forms(language)) if only is None else self._used()
        self._forms = sorted(language.forms(names), key=sort_key(language))
        self._numbers = {form.stored: number for number, form in enumerate(self._forms)}
        self._links = FileLinks("../", self._numbers)
        self._pages = Pages(language.corpus, self._links, only)

    def _used(self) -> list[str]:
        """Return the stored forms of the chosen texts, and of all that their entries link to."""
        lexicon = self._language.lexicon
        sentences = sentences_at(self._language, None, {text.id for text in self._texts})
        words = (word for sentence in sentences for word in Analyser.sentence(sentence))
        tokens = (each.sense.stored for word in words for each in (word, word.guess) if each)
        return children_first(
            tokens,
            lambda name: [
                each
                for key in LINKS
                for each in [lexicon.entry_for(name) or name, *lexicon.links(name, key)]
            ],
        )

    def files(self, problems: list[Problem]) -> Iterator[tuple[str, str | Path]]:
        language, pages, entries = self._language, self._pages, Entries(self._language)
        for text in tracked(self._texts, "Writing texts"):
            last = pages.pager(text, 1).last
            for page in range(WHOLE if last > 1 else 1, last + 1):
                yield (
                    self._links.text(language.id, text.id, page).rpartition("/")[2],
                    pages.text(text, page),
                )
            problems += _missing_media(text)
        for file, name in self._links.recordings.items():
            problems.append(Problem("media", "note", f"added as {language.id}/{name}", str(file)))
            yield name, Path(file)
        for start in tracked(range(0, len(self._forms), ENTRIES_A_FILE), "Writing entries"):
            described = [
                (number, entries.describe(form.stored, self._numbers.__contains__))
                for number, form in enumerate(self._forms[start : start + ENTRIES_A_FILE], start)
            ]
            yield (
                f"entries-{start // ENTRIES_A_FILE}.html",
                pages.render("entries", language, entries=described),
            )
        rows = [entries.row(form.stored) for form in self._forms if form.stored in self._table]
        by_ending = sorted(rows, key=lambda row: entries.ending(row.form))
        endings = {row.form.stored: rank for rank, row in enumerate(by_ending)}
        pager, asked = (
            Pager(1, len(rows), len(rows) or 1, str),
            dict.fromkeys(["sort", "q", "kind"], ""),
        )
        yield (
            "lexicon.html",
            pages.render("lexicon", language, rows=rows, pager=pager, asked=asked, endings=endings),
        )
        yield "search.html", pages.render("search", language, typed="", mode="form", modes=_MODES)
        data = browser_data(language, self._texts, self._forms)
        # A page that is opened from a disk may load a script, but not data.
        yield "data.js", f"const CORPUS = {json.dumps(data, separators=(',', ':'))};\n"


def _missing_media(text: Text) -> Iterator[Problem]:
    for key in MEDIA_KEYS:
        if key in text.metadata and (found := recording(text, key)) and not found.file:
            message = f"left out {found.media.pathname}, which is missing or not for a browser"
            file = text.language.store.label(text.language.toc.item)
            yield Problem("media", "warning", message, file, text.metadata.block.line_of(key))
