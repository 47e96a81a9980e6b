"""A text written out in Unicode for a person to edit, and stored back."""

import re
from collections.abc import Iterator
from pathlib import Path

from slfcorpus.corpus._alignment import ANCHOR, has_moved, realigned
from slfcorpus.corpus.documents import (
    SENTENCE_KEYS,
    Sentences,
    _ascii_blocks,
    _dump_sentences,
    _with_comments,
    tokens_of,
)
from slfcorpus.corpus.escapes import NOTHING
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.records import read_value
from slfcorpus.corpus.text import Text
from slfcorpus.errors import ConflictError, FormatError, Problem, StorageError
from slfcorpus.interlinear.keys import SPAN
from slfcorpus.maintain.revising import is_per_token, revised
from slfcorpus.maintain.spelling import _escaped, write_out
from slfcorpus.store import blocks
from slfcorpus.store._faults import tolerating
from slfcorpus.store.blocks import Block
from slfcorpus.store.decoding import decode, read_file
from slfcorpus.store.files import output
from slfcorpus.store.journal import digest

_HEADING = "# {} ({}): save and close to store it. A blank line divides sentences.\n\n"
_USUAL_KEYS = SENTENCE_KEYS | {"lit", "n", "cite", "ref", "sp", "par", "trs", "txn", "phon"}
_USUAL_KEYS |= {"judgement"}
_VERSION = re.compile(r"\A\s*# \S+ \((\w+)\): .*")
_UNSAFE = re.compile(
    r"[\0-\x1f\x7f-\x9f\u2028\u2029\ufeff]|^\s|\s\Z|\\(?=[\\(:\s\0-\x1f\x7f-\x9f])"
)


def draft_path(text: Text) -> Path:
    """Where the text's draft is kept until it has been stored."""
    private = text.language.store.private()
    if private is None:
        remedy = "Use a corpus folder that you may write to."
        raise StorageError(
            "cannot write to the corpus", str(text.language.corpus.path), None, remedy
        )
    return private / "drafts" / f"{text.language.id}-{text.id}.txt"


def write_draft(text: Text, path: Path) -> None:
    """Write the text's sentences to `path` in Unicode, to be edited and passed to `store_draft`.

    Raise `ConflictError` if the file exists or the text is an aggregate.
    """
    with text.language.store.reading():
        if text.kind == "aggregate":
            message = f"text {text.id} is an aggregate, and has no sentences of its own"
            raise ConflictError(message, remedy="Edit one of its children.")
        content = blocks.dump(_written_out(text.language, block) for block in _as_it_is(text))
        heading = _HEADING.format(text.item, _version(text))
    with output(path, force=False) as file:
        file.write(heading.encode() + content)


def _version(text: Text) -> str:
    return (digest(text.language.store.read(text.item) or b"") or "")[:12]


def _as_it_is(text: Text) -> list[Block]:
    """Return the text's blocks even if they are faulty, since such a text most needs editing."""
    try:
        with tolerating(None):
            return list(text.blocks())
    except FormatError:
        store = text.language.store
        content = decode(store.read(text.item) or b"", store.label(text.item), guess=False)
        stored = _ascii_blocks(content)
        return [_without_anchor(block) for block in stored]


def _without_anchor(block: Block) -> Block:
    try:
        return realigned(block)
    except ValueError:
        # One of its times is no number, so its lines are shown as they are.
        return Block(line for line in block if line[0] != ANCHOR)


def _written_out(language: Language, block: Block) -> Block:
    lines = Block()
    for key, value in block:
        if key == "w":
            value = " ".join(write_out(language, token) for token in value.split())
        elif value and not is_per_token(key):
            value = _UNSAFE.sub(_escaped, read_value(value)) or NOTHING
        lines.append((key, value))
    return lines


def store_draft(
    text: Text, path: Path, force: bool = False, problems: list[Problem] | None = None
) -> bool:
    """Replace the text's sentences with the draft at `path`, and return whether they changed.

    If the text has changed since the draft was written, this raises `ConflictError` unless `force`
    is given. Warnings about new keys, and about annotations lost with their tokens, are appended to
    `problems`. The draft's file is left as it is.
    """
    language, content = text.language, read_file(path)
    version, content = _VERSION.match(content), _VERSION.sub("", content)
    problems = [] if problems is None else problems
    new = _with_comments(blocks.parse(content))
    with language.corpus.transaction():
        if version and version[1] != _version(text) and not force:
            remedy = "Use --force to store the draft anyway, or delete it to start again."
            raise ConflictError("the text has changed since this draft", str(path), 1, remedy)
        old = _as_it_is(text)
        problems += _check(content, str(path), old)
        shown = [_written_out(language, block) for block in old]
        stored = (language.store.read(text.item) or b"").decode(errors="replace")
        if new == shown and not any(map(has_moved, blocks.parse(stored))):
            return False
        if not new:
            raise FormatError("the draft is empty", str(path), 1, "Use `slf text remove` instead.")
        # New keys are chosen against the old words, which a fault elsewhere must not hide.
        language.store.write(text.item, blocks.dump([[("w", " ".join(tokens_of(b)))] for b in old]))
        sentences = revised(language, old, shown, new, problems)
        language.store.write(text.item, _dump_sentences(sentences))
        return True


def _check(content: str, file: str, old: list[Block]) -> Iterator[Problem]:
    known = {key for block in old for key, _ in block} | _USUAL_KEYS
    as_it_was = {tuple(value for key, value in block if key == "t") for block in old}
    for block in Sentences(content.encode(), file):
        times = [value for key, value in block if key == "t" and value]
        seconds = [0, *map(float, times)]
        if tuple(times) not in as_it_was and seconds != sorted(seconds):
            raise FormatError("these times go backward", file, block.line_of("t"), "Correct them.")
        for line, (key, _) in enumerate(block, block.line or 1):
            if key.startswith("#"):
                continue
            remedy = "Begin each line with its key, and put a blank line between sentences."
            is_new = key.partition("-")[0] not in known and key not in known
            if "\\(" in key or (is_new and not block.get("w")):
                raise FormatError(f"'{read_value(key)}' is not a key", file, line, remedy)
            if key not in ("w", "t", SPAN) and block.line_of(key) != line:
                raise FormatError(f"'{key}' is repeated", file, line, remedy)
            if is_new:
                message, remedy = f"'{key}' is stored as a new key", "If it is a word, `slf undo`."
                yield Problem("new-key", "warning", message, remedy=remedy)
