"""`encoding: ASCII`: the NENA project's own transcription, or else our keystrokes.

In the project's, `>` is a caron, `<` a circumflex below, `.` a dot below and `%` a breve; digits
and round brackets are letters. Those signs are markup and punctuation too, so a text is turned
into Unicode before its tags are read.
"""

import re
import unicodedata
from collections.abc import Iterator

from slfcorpus.formats.nena.alphabet import CANONICAL
from slfcorpus.formats.nena.markup import TAG
from slfcorpus.formats.source import Source

_BASES = {"ə": "9", "ɛ": "3", "θ": "8", "ð": "6", "ɟ": "4", "ʾ": ")", "ʿ": "("}
_MARKS = {"\u0301": "'", "\u0300": "`", "\u0304": "_", "\u0306": "%", "\u030c": ">"}
_MARKS |= {"\u0323": ".", "\u032d": "<", "\u0307": ";"}


def _transcribed(letter: str) -> str:
    base, *marks = list(unicodedata.normalize("NFD", letter))
    return _BASES.get(base, base) + "".join(_MARKS[mark] for mark in marks)


# The table has no capitals, and writes ṭ as it does t, and ð̣ as it does ð.
LETTERS = {
    _transcribed(letter): letter
    for letter in sorted(CANONICAL - {"ṭ", "ð̣"})
    if letter == letter.lower() and not letter.isascii()
}
# A typist may have added capitals.
_TYPED = {key.capitalize(): letter.upper() for key, letter in LETTERS.items()} | LETTERS
_LETTER = re.compile("|".join(map(re.escape, sorted(_TYPED, key=len, reverse=True))))
_NUMBER = re.compile(r"(?<![\w'`%()<>.;-])\d+(?![\w'`()-])")
_OPENS_TAG = re.compile(r"<(?:[A-Z?][A-Za-z?]*[:>]|<[^:<>]+:)")
_OURS = re.compile(r"[@{}]|[A-Za-z][$^&~]|[b-df-hj-np-tv-z]%")
_THEIRS = re.compile(
    r"[a-z'`_][34689]|[34689][a-z'`_]|[csz]>[a-z]|[ckpt]<[a-z>]|[dhlmprsz]\.[a-z]|g;[a-z]|[au]%"
    r"|[a-z'`][()][a-z]|(?<![^\s+-])\)[a-z]|(?<![^\s+-])\([a-z][^\s)]*(?![^\s])"
)


def is_published(body: str, source: Source) -> bool:
    """Return whether a text is in the project's transcription, and not in our keystrokes."""
    text = "".join(piece if is_text else " " for piece, is_text, _ in _pieces(body))
    ours, theirs = len(_OURS.findall(text)), len(_THEIRS.findall(text))
    if min(ours, theirs) * 10 > max(ours, theirs):
        chosen = "that table" if theirs > ours else "keystrokes"
        message = (
            "the text has signs of both NENA's ASCII table and slfcorpus's keystrokes; "
            f"as a guess, it was read as {chosen}"
        )
        source.report("nena-ascii", message, 1, "Check its letters, and keep to one of the two.")
    return theirs > ours


def _pieces(body: str) -> Iterator[tuple[str, bool, int]]:
    """Yield the text's letters and its tags, each with whether it is text, and its position."""
    position, closers = 0, list[str]()
    while position < len(body):
        tag = TAG.match(body, position)
        if closers and _closes(body, position, closers[-1]):
            piece, is_text = closers.pop(), False
        elif tag and not (tag["closer"] or tag["paragraph"]):
            piece, is_text = tag[0], False
            if tag["style"] == ":" or tag["opener"] == "<<":
                closers.append(">" if tag["style"] else ">>")
        elif number := _NUMBER.match(body, position):
            piece, is_text = number[0], False
        else:
            letter = _LETTER.match(body, position)
            piece, is_text = letter[0] if letter else body[position], True
            last = position + len(piece) - 1
            if _OPENS_TAG.match(body, last) or (closers and _closes(body, last, closers[-1])):
                piece = piece[:-1] or piece
        yield piece, is_text, position
        position += len(piece)


def _closes(body: str, position: int, closer: str) -> bool:
    """Return whether a tag ends here. A `>` with more of its word after it is a caron."""
    if not body.startswith(closer, position):
        return False
    is_caron = _LETTER.match(body, position - 1) and body[position - 1] in "cszCSZ.<"
    return not (is_caron and re.match(r"[\w>()]", body[position + len(closer) :][:1]))


def in_unicode(body: str, first_line: int, source: Source) -> str:
    """Return a text block that is in the project's transcription with its own letters."""
    pieces, guesses = [], []
    for piece, is_text, position in _pieces(body):
        letter = _TYPED.get(piece, piece) if is_text else piece
        after = body[position + len(piece) :][:4]
        if letter != piece and piece[-1] in ".;" and not re.match(r"[\w()=,;:?!-]", after):
            dots = len(after) - len(after.lstrip("."))
            # Where stops stand before the end of an intonation group, any other dot is a letter's.
            is_letter = dots != 2 if dots else "|" in body and (after[:1] == "|") != (".|" in body)
            letter = letter if is_letter else piece
            guesses += [] if dots else [position]
        pieces.append(letter)
    if guesses:
        message = (
            "a dot after a word's last consonant can be a dot below it or a full stop; "
            f"that was guessed from the marks '|' around it (times: {len(guesses):,})"
        )
        line = first_line + body.count("\n", 0, guesses[0])
        source.report("nena-ascii-dot", message, line, "Check those words.")
    message = "NENA's ASCII table has no capitals, and cannot tell ṭ from t or ð̣ from ð"
    source.report("nena-ascii-table", message, 1, "Import the UTF8 file, if there is one.", "note")
    return "".join(pieces)
