"""Outside formats. Each knows only the interlinear model."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from slfcorpus.errors import Problem, UsageError
from slfcorpus.formats._opening import open_source
from slfcorpus.formats.registry import _format_of, find_format
from slfcorpus.formats.source import Source
from slfcorpus.formats.tier_names import check_tiers
from slfcorpus.interlinear._judgements import with_inline
from slfcorpus.interlinear.model import Text
from slfcorpus.store.decoding import decode
from slfcorpus.store.files import output


def _read(source: Source, format: str | None, tiers: Mapping[str, str] | None) -> list[Text]:
    source = replace(source, tiers=tiers or {})
    found = _format_of(source, find_format(format) if format else None)
    if found.lexicon:
        message = f"{found.name} holds a lexicon, not texts"
        raise UsageError(message, source.name, remedy="Import it into a corpus.")
    texts = found._texts(source)
    check_tiers(source.tiers, source.tiers_met)
    return texts


def loads(
    text: str,
    format: str | None = None,
    *,
    codes: Mapping[str, str] | None = None,
    schema: Sequence[str] = (),
    problems: list[Problem] | None = None,
    tiers: Mapping[str, str] | None = None,
) -> list[Text]:
    r"""Parse a string, and return its texts as a list of `interlinear.model.Text`.

    `format` is a format's name, such as `"scription"`; by default it is recognized from the
    content. `codes` maps line codes to the source's own markers or columns, as `--code` does.
    `schema` gives the codes of lines that have none, in order. `tiers` maps the names of tiers in
    ELAN or Praat to their roles; a name that fits no tier is refused.

    Faults that do not stop the reading are appended to `problems`; others raise `FormatError`. A
    lexicon format raises `UsageError`.

    >>> from slfcorpus import formats
    >>> [text] = formats.loads("los perro-s\nthe dog-PL\nthe dogs\n", "scription")
    >>> [morph.form for morph in text.phrases[0].words[1].morphs]
    ['perro', 's']
    >>> text.phrases[0].translation
    'the dogs'
    """
    text = decode(text.encode(errors="replace"), "<string>")
    problems = [] if problems is None else problems
    return _read(Source(text, codes=codes or {}, schema=schema, problems=problems), format, tiers)


def load(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    encoding: str | None = None,
    codes: Mapping[str, str] | None = None,
    schema: Sequence[str] = (),
    problems: list[Problem] | None = None,
    tiers: Mapping[str, str] | None = None,
) -> list[Text]:
    """Read a file, and return its texts as a list of `interlinear.model.Text`.

    `encoding` names the file's encoding, which is otherwise detected. The other arguments are as
    for `loads`.
    """
    problems = [] if problems is None else problems
    return _read(open_source(Path(path), encoding, codes or {}, schema, problems), format, tiers)


def dumps(text: Text, format: str, left_out: set[str] | None = None) -> str:
    r"""Return an interlinear text as a string in the named format.

    A description of each kind of data that the format cannot hold is added to `left_out`. A format
    that is binary, a folder of files or a lexicon raises `UsageError`.

    >>> from slfcorpus import formats
    >>> [text] = formats.loads("los perro-s\nthe dog-PL\nthe dogs\n", "scription")
    >>> xml = formats.dumps(text, "flextext")
    >>> formats.loads(xml)[0].phrases[0].translation
    'the dogs'
    """
    written = _write(text, format, set() if left_out is None else left_out)
    if isinstance(written, bytes):
        raise UsageError(f"{format} is not text", remedy="Write it to a file.")
    return written


def dump_bytes(text: Text, format: str, left_out: set[str]) -> bytes:
    """Return a text in the named format as bytes. Unlike `dumps`, this allows binary formats."""
    written = _write(text, format, left_out)
    return written if isinstance(written, bytes) else written.encode()


def _write(text: Text, format: str, left_out: set[str]) -> str | bytes:
    found = find_format(format, writing=True)
    if found.lexicon:
        remedy = "Write a language's whole lexicon with `slf export`."
        raise UsageError(f"{format} holds a lexicon, not texts", remedy=remedy)
    if found.dataset:
        raise UsageError(f"{format} is a folder of files", remedy="Write it with `slf export`.")
    written: str | bytes = found.module.write(text if found.judges else with_inline(text), left_out)
    return written


def dump(text: Text, path: str | os.PathLike[str], format: str, force: bool = False) -> set[str]:
    """Write an interlinear text to a file in the named format, and return what was left out.

    The result is a set that describes each kind of data that the format cannot hold. Replacing an
    existing file needs `force`.
    """
    left_out: set[str] = set()
    data = dump_bytes(text, format, left_out)
    with output(Path(path), force) as file:
        file.write(data)
    return left_out
