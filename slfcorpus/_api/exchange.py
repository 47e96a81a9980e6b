"""Files in and out: import, export and zip."""

import io
import os
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from slfcorpus._api.selection import Source, language_with, only, owner
from slfcorpus._api.sources import Member, Names, chosen, corpus_of, strings, whole_texts
from slfcorpus.corpus import archive
from slfcorpus.corpus._arguments import expect
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.corpus.text import Text
from slfcorpus.errors import ArgumentError, NotFoundError, Problem, UsageError
from slfcorpus.formats import exporting, importing
from slfcorpus.formats.importing import LexiconOutcome, Outcome
from slfcorpus.formats.registry import find_format, format_for
from slfcorpus.progress import tracked
from slfcorpus.store.files import output
from slfcorpus.store.spreadsheet import write_rows

StrPath = str | os.PathLike[str]
_TABLES = ("csv", "tsv")
_NO_TEXTS = "Name no texts."


class ImportReport(NamedTuple):
    """What an import did: `outcomes` for its texts, `lexicons` for its dictionaries.

    `problems` has the warnings and notes.
    """

    outcomes: list[Outcome]
    lexicons: list[LexiconOutcome]
    problems: list[Problem]


class ExportReport(NamedTuple):
    """What an export did: the `files` that it wrote in which `format`, with a site's home last.

    `left_out` names the kinds of data that the format has no place for, and `problems` has the
    warnings, such as of media that a site missed.
    """

    files: list[Path]
    left_out: set[str]
    problems: list[Problem]
    format: str


def import_files(
    target: Source,
    files: StrPath | Iterable[StrPath],
    format: str | None = None,
    lang: str | None = None,
    *,
    replace: bool = False,
    as_new: bool = False,
    strict: bool = False,
    encoding: str | None = None,
    codes: Mapping[str, str] | None = None,
    schema: Sequence[str] = (),
    tiers: Mapping[str, str] | None = None,
    skip_bad: bool = False,
) -> ImportReport:
    """Import files and folders of texts or dictionaries, all or none, as `slf import` does.

    `target` is a corpus, or the path of one, which is made if need be; or a language, or a text
    standing for its language. Each file's `format` is recognized unless it is given. A file that
    has changed since it was imported is reported and left out, unless `replace` merges its changes
    with yours or `as_new` adds another text. `strict` refuses the import on any warning. `codes`,
    `schema` and `tiers` are the options `--code`, `--schema` and `--tier`.

    If files cannot be read, nothing is imported, and the error names them all. With `skip_bad`, the
    others are imported, and each unreadable file is a problem with the code `unreadable`.

    >>> import slfcorpus
    >>> done = slfcorpus.import_files("stories", "sample-corpus/sources/swahili.txt", lang="swh")
    >>> [(each.text, each.sentences, each.status) for each in done.outcomes]
    [('1', 10, 'added')]
    """
    if replace and as_new:
        raise ArgumentError("`replace` and `as_new` contradict each other", remedy="Give one.")
    paths = [files] if isinstance(files, str) or not isinstance(files, Iterable) else list(files)
    for path in paths:
        expect(path, "files", str, os.PathLike)
    for name, text in {"format": format, "lang": lang, "encoding": encoding}.items():
        expect(text, name, str, type(None))
    for name, table in {"codes": codes, "tiers": tiers}.items():
        expect(table, name, Mapping, type(None))
        for value in chain(*(table or {}).items()):
            expect(value, name, str)
    expect(schema, "schema", str, Sequence, type(None))
    names = strings(schema, "schema")
    if isinstance(target, str | os.PathLike):
        target = Corpus(target, create=True)
    if not isinstance(target, Corpus):
        languages = list(dict.fromkeys(map(owner, chosen(target, None))))
        if len(languages) != 1 or lang not in (None, languages[0].id):
            raise ArgumentError("`target` and `lang` must name one language, or `target` a corpus")
        target, lang = languages[0].corpus, languages[0].id
    lexicons: list[LexiconOutcome] = []
    outcomes, problems = importing.import_files(
        target,
        paths,
        format,
        lang,
        encoding=encoding,
        codes=codes,
        schema=[name.lstrip("\\") for name in " ".join(names).replace(",", " ").split()],
        strict=strict,
        replace=replace,
        as_new=as_new,
        tiers=tiers,
        lexicons=lexicons,
        skip_bad=skip_bad,
        progress=lambda files: tracked(files, "Reading"),
    )
    return ImportReport(outcomes, lexicons, problems)


def export(
    source: Source,
    out: StrPath,
    format: str | None = None,
    *,
    gloss: bool = False,
    force: bool = False,
    lang: str | None = None,
    texts: Names = (),
) -> ExportReport:
    """Write texts in another format or as an `html` site, or a lexicon as `lift`, `csv` or `tsv`.

    This is `slf export`, and for the last two `slf lex export`.

    `out` is a folder, or a file for one text or a paper. An extension such as `.eaf` or `.tex`
    gives the `format` unless that is named. `texts` may name texts (`3`), sentences (`3.2`) and
    ranges (`3.2-5`). With `gloss`, words without a gloss get their guessed one. `force` replaces
    existing files.

    >>> import slfcorpus
    >>> text = slfcorpus.Corpus("sample-corpus")["swh"].txt["1"]
    >>> [file.name for file in slfcorpus.export(text, "story.eaf").files]
    ['story.eaf']
    """
    expect(out, "out", str, os.PathLike)
    expect(format, "format", str, type(None))
    name = os.fspath(out)
    format = (format or format_for(name).name).lower()
    if (names := strings(texts, "texts")) and isinstance(source, str | os.PathLike | Corpus):
        corpus = source if isinstance(source, Corpus) else Corpus(source)
        source = language_with(corpus, lang, names)
    found = chosen(source, lang, names)
    if not found:
        raise NotFoundError("there is no text to export")
    if format in _TABLES:
        return _table(found, Path(out), format, force)
    if format == "html":
        return _site(found, Path(out), gloss, force)
    whole = [each for each in found if isinstance(each, Language)]
    folder = name.endswith(("/", "\\")) or bool(whole and not Path(out).suffix)
    problems: list[Problem] = []
    with corpus_of(found).reading():
        if not find_format(format, writing=True).lexicon:
            own = [part for each in found for part in _texts_of(each)]
            done = exporting.export_texts(
                own, out, format, gloss=gloss, force=force, folder=folder, problems=problems
            )
        elif len(whole) < len(found):
            raise UsageError(f"{format} holds a whole lexicon, not texts", remedy=_NO_TEXTS)
        else:
            done = exporting.export_lexicons(whole, out, format, force=force, folder=folder)
    return ExportReport(*done, problems, format)


def _texts_of(member: Member) -> Sequence[Text | Sentence]:
    return member.txt.simple() if isinstance(member, Language) else [member]


def _table(found: list[Member], out: Path, format: str, force: bool) -> ExportReport:
    from slfcorpus.maintain.wordlists import lexicon_rows

    if not all(isinstance(each, Language) for each in found):
        raise UsageError(f"{format} holds a whole lexicon, not texts", remedy=_NO_TEXTS)
    language = only(list(map(owner, found)), "a table holds one language's lexicon")
    (columns, rows), content = lexicon_rows(language), io.StringIO()
    write_rows(content, [columns, *(list(row.values()) for row in rows)], format == "tsv")
    archive.check_outside(language.corpus, out)
    with output(out, force) as file:
        # Excel takes a file for UTF-8 only if it has a byte-order mark.
        file.write(content.getvalue().encode("utf-8-sig"))
    return ExportReport([out], set(), [], format)


def _site(found: list[Member], out: Path, gloss: bool, force: bool) -> ExportReport:
    from slfcorpus.web.site import _former_files, export_site

    if gloss:
        raise UsageError("a site shows stored guesses only", remedy="Run `slf gloss` first.")
    if any(isinstance(each, Sentence) for each in found):
        raise UsageError("a site holds whole texts", remedy="Give --text an ID, such as 3.")
    corpus_of(found)
    texts = [] if all(isinstance(each, Language) for each in found) else whole_texts(found)
    site = export_site(list(dict.fromkeys(map(owner, found))), out, texts, force)
    others = [out / name for name in sorted(_former_files(out)) if out / name != site.home]
    return ExportReport([*others, site.home], set(), site.problems, "html")


def write_zip(
    source: Source,
    out: StrPath,
    *,
    with_media: bool = False,
    force: bool = False,
    lang: str | None = None,
) -> list[Problem]:
    """Write a corpus as one zip file, as `slf zip` does, and return what there is to report.

    Given languages or texts, the zip is a corpus of those alone, with their languages' whole
    lexicons and all the romanizations. `with_media` adds the recordings and PDFs that the texts
    name.

    >>> import slfcorpus
    >>> slfcorpus.write_zip("sample-corpus", "welsh.zip", lang="cym")
    []
    >>> list(slfcorpus.Corpus("welsh.zip"))
    ['cym']
    """
    expect(out, "out", str, os.PathLike)
    if isinstance(source, str | os.PathLike):
        source = Corpus(source)
    if isinstance(source, Corpus) and lang is None:
        return archive.write_zip(source, out, force, with_media)
    found = chosen(source, lang)
    path = corpus_of(found).path
    kept: dict[str, set[str]] = {owner(each).id: set() for each in found}
    for text in whole_texts(found):
        kept[text.language.id].add(text.id)
    with tempfile.TemporaryDirectory() as scratch:
        if path.is_file():
            archive.check_outside(corpus_of(found), Path(out))
            archive.unpack(path, Path(scratch, path.stem))
            path = Path(scratch, path.stem)
        # The rest is removed in a rehearsal, on an object of its own, which nobody else reads.
        with (corpus := Corpus(path)).dry_run():
            for name in set(corpus) - kept.keys():
                del corpus[name]
            for name, texts in kept.items():
                for other in set(corpus[name].txt) - texts:
                    del corpus[name].txt[other]
            return archive.write_zip(corpus, out, force, with_media)
