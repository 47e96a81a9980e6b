"""Reading a NENA file, in any version of the markup."""

import re
import unicodedata

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.corpus.romanization import Romanization, clusters
from slfcorpus.errors import FormatError
from slfcorpus.formats.nena import _ascii, alphabet
from slfcorpus.formats.nena.markup import FOOTNOTE, Block
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.model import AUTHOR, TITLE, Items, Text
from slfcorpus.store.names import is_language_id

FEATURE = re.compile(r"([A-Za-z][\w-]*(?: \w+)?)\s*(?:::|:|=)\s*(.*)")
_FIRST_LINE = re.compile(r"\s*\(\d+[^()]*\)")
_NOTE = re.compile(r"^\[\^(\w+)\]:(.*(?:\n(?!\[\^|\(\d).*\S.*)*)", re.MULTILINE)
_KEYSTROKES = Romanization(alphabet.KEYSTROKES)


def _header(lines: list[str]) -> tuple[Items, int]:
    """Return the metadata at the top of the file as items, and the number of lines it takes."""
    items = Items()
    for number, line in enumerate(line.strip() for line in lines):
        if feature := FEATURE.fullmatch(line):
            key = feature[1].lower()
            items.add(TITLE if key == "title" else key, " ".join(feature[2].split()))
        elif line.startswith("# ") and not items:
            items.add(TITLE, line[2:].strip())
        elif line:
            return items, number
    return items, len(lines)


def recognizes(source: Source) -> bool:
    lines = source.text.split("\n", 200)[:200]
    items, end = _header(lines)
    numbered = bool(_FIRST_LINE.match("\n".join(lines[end:])))
    named = source.name.lower().endswith(".nena") and bool(items or numbered)
    return named or items.get("dialect") is not None or (bool(items) and numbered)


def read(source: Source) -> list[Text]:
    lines = source.text.split("\n")
    items, end = _header(lines)
    for key, name in (("dialect", "dialect"), (TITLE, "title"), ("encoding", "encoding")):
        if not items.get(key):
            message = f"the obligatory feature '{name}' is missing"
            source.report(f"nena-no-{name}", message, 1, "Add it to the metadata block.")
    if (informant := items.get("informant")) and not items.get(AUTHOR):
        items.add(AUTHOR, informant)
    encoding = (items.get("encoding") or "UTF8").upper().replace("-", "")
    if encoding not in ("UTF8", "ASCII"):
        source.report("nena-encoding", f"unknown encoding '{encoding}'", 1, "Use UTF8 or ASCII.")
    body = "\n".join(lines[end:])
    for note in _NOTE.finditer(body):
        items.add(FOOTNOTE, " ".join(note[2].split()), note[1])
    body = _NOTE.sub(lambda note: "\n" * note[0].count("\n"), body)
    is_keystrokes = encoding == "ASCII" and not _ascii.is_published(body, source)
    if encoding == "ASCII" and not is_keystrokes:
        body = _ascii.in_unicode(body, end + 1, source)

    def letters(piece: str) -> str:
        if is_keystrokes:
            return unicodedata.normalize("NFC", _KEYSTROKES.decode(piece))
        return piece.replace("+", alphabet.EMPHATIC).replace("|", alphabet.STRESS_END)

    marks = alphabet.STRESS_END + source.punctuation.marks.replace(alphabet.STRESS_END, "")
    punctuation = Punctuation(source.punctuation.letters, marks)
    block = Block(source, punctuation, letters)
    block.read(body, end + 1, first_speaker(items))
    if not items and not any(phrase.items.get("ref") for phrase in block.phrases):
        remedy = "Check that it is a NENA file."
        raise FormatError("there is no metadata and no numbered line", source.name, 1, remedy)
    _report_letters(source, block.native)
    folder = source.path.resolve().parent.name if source.path else ""
    return [
        Text(
            block.phrases,
            items,
            language=items.get("dialect") or (folder if is_language_id(folder) else None),
            punctuation=punctuation,
            romanization=("nena", alphabet.KEYSTROKES),
            glossable=False,
        )
    ]


def first_speaker(items: Items) -> str | None:
    """Return the initials of the first listed speaker, who speaks until a tag names another."""
    listed = re.match(r"([A-Z]\w{0,9})\s*=", items.get("speakers") or "")
    return listed[1] if listed else None


def _report_letters(source: Source, pieces: list[tuple[int, str]]) -> None:
    strange: dict[str, int] = {}
    for line, piece in pieces:
        for letter in sorted(set(clusters(piece)) - alphabet.CANONICAL):
            if letter[0].isalpha() and letter != alphabet.STRESS_END:
                strange.setdefault(letter, line + piece.count("\n", 0, piece.index(letter)))
    if strange:
        message = f"kept letters outside the canonical alphabet: {' '.join(strange)}"
        remedy = "Correct them, or put foreign words in a tag such as <P>...<P>."
        source.report("nena-letter", message, min(strange.values()), remedy)
