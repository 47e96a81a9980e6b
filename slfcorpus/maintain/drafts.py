"""A text written out in Unicode for a person to edit, and stored back."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from slfcorpus.corpus.documents import (
    BLANK,
    SENTENCE_KEYS,
    Sentences,
    to_ascii,
    tokens_of,
)
from slfcorpus.corpus.escapes import NOTHING, code_points
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.records import read_value, stored_value
from slfcorpus.corpus.sentence import SPACING, Sentence, unusual_spacing
from slfcorpus.corpus.text import Text
from slfcorpus.errors import ConflictError, FormatError, Problem, StorageError
from slfcorpus.interlinear.keys import SPAN
from slfcorpus.interlinear.tiers import NONE
from slfcorpus.maintain.alignment import is_tier, realigned, sources_of
from slfcorpus.maintain.comparing import pair_up
from slfcorpus.maintain.spelling import Speller, read_in, write_out
from slfcorpus.store import blocks
from slfcorpus.store.blocks import Block
from slfcorpus.store.decoding import decode, read_file
from slfcorpus.store.files import output
from slfcorpus.store.journal import digest

_HEADING = "# {} ({}): save and close to store it. A blank line divides sentences.\n\n"
_USUAL_KEYS = SENTENCE_KEYS | {
    "lit",
    "n",
    "cite",
    "ref",
    "sp",
    "par",
    "trs",
    "txn",
    "phon",
    "blank",
}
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
    """A text with a fault in it is the one that most needs editing."""
    try:
        return list(text.blocks())
    except FormatError:
        store = text.language.store
        content = decode(store.read(text.item) or b"", store.label(text.item), guess=False)
        return blocks.parse(to_ascii(content))


def _is_per_token(key: str) -> bool:
    """These lines are shown as they are stored."""
    return key == SPAN or is_tier(key)


def _written_out(language: Language, block: Block) -> Block:
    lines = Block()
    for key, value in block:
        if key == "w":
            value = " ".join(write_out(language, token) for token in value.split())
        elif value and not _is_per_token(key):
            value = _UNSAFE.sub(_escaped, read_value(value)) or NOTHING
        lines.append((key, value))
    return lines


def _escaped(match: re.Match[str]) -> str:
    return "\\\\" if match[0] == "\\" else code_points(match[0])


def store_draft(
    text: Text, path: Path, force: bool = False, problems: list[Problem] | None = None
) -> bool:
    """Store a draft, and say whether that changed the text. The file is left as it is.

    A text that has changed since its draft was written is replaced only with `force`. New keys,
    and what was recorded of tokens that are gone, are named in `problems`.
    """
    language, content = text.language, read_file(path)
    version, content = _VERSION.match(content), _VERSION.sub("", content)
    problems = [] if problems is None else problems
    new = blocks.parse(content)
    with language.corpus.transaction():
        if version and version[1] != _version(text) and not force:
            remedy = "Use --force to store the draft anyway, or delete it to start again."
            raise ConflictError("the text has changed since this draft", str(path), 1, remedy)
        old = _as_it_is(text)
        problems += _check(content, str(path), old)
        shown = [_written_out(language, block) for block in old]
        if new == shown:
            return False
        if not new:
            raise FormatError("the draft is empty", str(path), 1, "Use `slf text remove` instead.")
        # New keys are chosen against the old words, which a fault elsewhere must not hide.
        language.store.write(text.item, blocks.dump([[("w", " ".join(tokens_of(b)))] for b in old]))
        words, sentences = _Words(text, old, new), []
        pairs = list(pair_up(list(map(_fields, shown)), list(map(_fields, new))))
        for same, run in groupby(
            pairs, lambda p: None not in p and shown[p[0] or 0] == new[p[1] or 0]
        ):
            changed = list(run)
            olds = [old[before] for before, _ in changed if before is not None]
            if same:
                sentences += olds
                continue
            news = [new[after] for _, after in changed if after is not None]
            # The pieces of a sentence that was split all come from it.
            was = [
                olds[0] if len(olds) == 1 else Block() if b is None else old[b]
                for b, a in changed
                if a is not None
            ]
            stored = words.blocks(news, was)
            problems += _dropped(language, olds, stored, len(sentences) + 1)
            sentences += stored
        language.store.write(text.item, blocks.dump(block or BLANK for block in sentences))
        return True


def _fields(block: Block) -> dict[str, str]:
    return {key: " ".join(value for each, value in block if each == key) for key, _ in block}


def _check(content: str, file: str, old: list[Block]) -> Iterator[Problem]:
    known = {key for block in old for key, _ in block} | _USUAL_KEYS
    as_it_was = {tuple(value for key, value in block if key == "t") for block in old}
    for block in Sentences(content.encode(), file):
        times = [value for key, value in block if key == "t" and value]
        if tuple(times) not in as_it_was and (seconds := [0, *map(float, times)]) != sorted(
            seconds
        ):
            raise FormatError("these times go backward", file, block.line_of("t"), "Correct them.")
        for line, (key, _) in enumerate(block, block.line or 1):
            remedy = "Begin each line with its key, and put a blank line between sentences."
            is_new = key.partition("-")[0] not in known and key not in known
            if "\\(" in key or (is_new and not block.get("w")):
                raise FormatError(f"'{read_value(key)}' is not a key", file, line, remedy)
            if key not in ("w", "t", SPAN) and block.line_of(key) != line:
                raise FormatError(f"'{key}' is repeated", file, line, remedy)
            if is_new:
                message, remedy = f"'{key}' is stored as a new key", "If it is a word, `slf undo`."
                yield Problem("new-key", "warning", message, remedy=remedy)


def _dropped(
    language: Language, old: list[Block], new: list[Block], number: int
) -> Iterator[Problem]:
    """The cells that were lost with their tokens."""
    kept = Counter((k, cell) for block in new for k, v in block if is_tier(k) for cell in v.split())
    lost: dict[str, list[str]] = {}
    for block in old:
        tokens = tokens_of(block)
        for key, value in block:
            for token, cell in zip(tokens, value.split() if is_tier(key) else (), strict=False):
                kept[key, cell] -= 1
                if kept[key, cell] < 0 and cell != NONE:
                    lost.setdefault(language.form(token), []).append(f"{key} {read_value(cell)}")
    for form, cells in lost.items():
        message = f"near sentence {number}, '{form}' no longer has: {', '.join(cells)}"
        yield Problem("dropped", "warning", message, remedy="`slf undo` takes the edit back.")


class _Words:
    """Stores the words of a draft. One that the text had before is stored as it was."""

    def __init__(self, text: Text, old: list[Block], new: list[Block]) -> None:
        language = self._language = text.language
        self._known = {write_out(language, t): t for block in old for t in tokens_of(block)}
        chunks = {c for block in new for key, v in block if key.lower() == "w" for c in v.split()}
        punctuation = language.orthography.punctuation
        self._pieces = {
            chunk: [chunk]
            if chunk in self._known or "\\" in chunk
            else [token.text for token in punctuation.tokenize(chunk)]
            for chunk in sorted(chunks)
        }
        fresh = {p for pieces in self._pieces.values() for p in pieces if p not in self._known}
        speller = Speller(language, ("".join(read_in(piece)) for piece in sorted(fresh)))
        for piece in sorted(fresh):
            written, designator = read_in(piece)
            sense = speller.spell(written) + designator
            is_sense = designator and language.lexicon.orthographic(sense)
            self._known[piece] = sense if is_sense else speller.spell(written + designator)

    def blocks(self, typed: list[Block], was: list[Block]) -> list[Block]:
        """Sentences that were changed, each with the one it comes from."""
        lines = {pair for block in typed for pair in block}
        used: dict[int, set[int | None]] = {}
        return [
            self._block(block, old, lines, used.setdefault(id(old), set()))
            for block, old in zip(typed, was, strict=True)
        ]

    def _block(
        self, typed: Block, old: Block, lines: set[tuple[str, str]], used: set[int | None]
    ) -> Block:
        block, joined = Block(), []
        for key, value in typed:
            key = key.lower() if key.lower() in SENTENCE_KEYS else key
            if key == "w":
                pieces = [self._pieces[chunk] for chunk in value.split()]
                joined += [bool(i) for each in pieces for i in range(len(each))]
                value = " ".join(self._known[piece] for each in pieces for piece in each)
            else:
                value = (
                    to_ascii(value) if _is_per_token(key) else stored_value(read_value(value)) or ""
                )
            block.append((key, value))
        was, tokens = tokens_of(old), tokens_of(block)
        sources = sources_of(was, tokens, used)
        used.update(sources)
        block += [p for p in old if is_tier(p[0]) and p in lines and not block.get(p[0])]
        pairs = [
            (
                key,
                realigned(key, value, len(was), sources, tokens) if (key, value) in old else value,
            )
            for key, value in block
        ]
        block = Block(pair for pair in pairs if pair[1] and not (tokens and pair in BLANK))
        if any(joined):
            sentence = Sentence(self._language, Location("", 0), block)
            spaces = [s and not j for s, j in zip(sentence.spacing, joined, strict=True)]
            punctuation = self._language.orthography.punctuation
            block.put(SPACING, unusual_spacing(punctuation, [t.text for t in sentence], spaces))
        return block
