"""Telling words from punctuation, and putting the spaces back between them."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

# The zero-width space, which divides words in Thai, Khmer and Burmese
WORD_BREAK = "\u200b"
# What word processors leave in text. Joiners are not among these, since they change how it is read.
INVISIBLE = WORD_BREAK + "\xad\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\ufeff"
INVISIBLE += "\u2066\u2067\u2068\u2069"

_ALWAYS_LETTERS = "'’‘·"
# On a word these mark affixes, clitics and the like; alone they are not words.
_WORD_SIGNS = "-‐‑_*#@%&\\=~+|<>"
_OPENING = "¿¡"
_FREE_STANDING = _WORD_SIGNS + "/–—―"
# The same mark opens a quotation in one language and closes it in another.
_QUOTES = {'"': '"', "„": "“”", "“": "”", "«": "»", "»": "«»", "”": "”", "‹": "›", "›": "‹"}
_QUOTES |= {"‘": "’", "‚": "‘’"}
# These divide words even where no space was typed.
_DIVIDERS = re.compile(r"([—…，。、；：！？「」『』\u200b]+|\.{3,})")
# A word that must be left out, or must not be; and a judgement before an opening mark
_STARRED = re.compile(r"(\*\(|\(\*)(?=[^()]*(\)\W*)?$)|\??[*#%][*?]?(?=[¿¡\[“„«\"])")
_PAIRS = {"(": ")", "[": "]", "{": "}", "‹": "›"}
_OPENERS = {closer: opener for opener, closer in _PAIRS.items()}


class Token(NamedTuple):
    text: str
    is_punctuation: bool
    space_before: bool


class Punctuation:
    """One language's rules: `letters` are never punctuation, and `marks` always are.

    `remarks` lists what transcribers add that is no word, as in `(xxx) [*]`; `*` is any text.
    """

    def __init__(self, letters: str = "", marks: str = "", remarks: str = "") -> None:
        self.letters = "".join(letters.split())
        self.marks = "".join(marks.split())
        self.remarks = remarks

    def is_mark(self, char: str) -> bool:
        """Return whether the character is punctuation that is split off the edge of a word."""
        if char in self.letters:
            return False
        if char in self.marks or char == WORD_BREAK:
            return True
        return unicodedata.category(char)[0] == "P" and char not in _ALWAYS_LETTERS + _WORD_SIGNS

    def is_punctuation(self, token: str) -> bool:
        """Return whether the whole token is punctuation rather than a word."""
        if token[:1].isalnum() and token[0] not in self.marks:
            return False
        if self.is_mark(token[:1] or "x"):
            # A quotation mark shaped like an apostrophe can follow a real mark.
            token = token[0] + token[1:].rstrip("'’")
        return bool(token) and all(
            self.is_mark(char) or (char in _WORD_SIGNS + "‘’" and char not in self.letters)
            for char in token
        )

    def split_edges(self, chunk: str) -> tuple[str, str, str]:
        """Split text without spaces into leading punctuation, a word and trailing punctuation."""
        if self.is_punctuation(chunk):
            return chunk, "", ""
        start, end = 0, len(chunk)
        if (starred := _STARRED.match(chunk)) and set(starred[0]).isdisjoint(self.letters):
            start = starred.end()
        while start < end and self.is_mark(chunk[start]):
            start += 1
        unquoted = len(chunk.rstrip("'’"))
        if start < unquoted < end and chunk[unquoted - 1] in ",.!?;:…":
            end = unquoted if self.is_mark(chunk[unquoted - 1]) else end
        while end > start and self.is_mark(chunk[end - 1]):
            end -= 1
        # A bracket whose partner is inside the word belongs to it, as in `walk(s)`.
        while end < len(chunk) and _unmatched(chunk[start:end], _OPENERS.get(chunk[end])) > 0:
            end += 1
        while start and _unmatched(chunk[start:end], chunk[start - 1]) < 0:
            start -= 1
        return chunk[:start], chunk[start:end], chunk[end:]

    def tokenize(self, text: str) -> list[Token]:
        """Split running text, making the punctuation at each word's edge a token of its own."""
        tokens: list[Token] = []
        for chunk in text.split():
            first = len(tokens)
            for piece in [chunk] if chunk.isalnum() else _DIVIDERS.split(chunk):
                for index, part in enumerate(self.split_edges(piece)):
                    if not part:
                        continue
                    is_mark, joined = index != 1, len(tokens) > first
                    if joined and is_mark == tokens[-1].is_punctuation:
                        tokens[-1] = tokens[-1]._replace(text=tokens[-1].text + part)
                    else:
                        tokens.append(Token(part, is_mark, bool(tokens) and not joined))
        return self._with_quotes(tokens) if "‘" in text else tokens

    def _quoted(self, forms: Sequence[str]) -> tuple[set[int], set[int]]:
        """Return the places of the tokens that begin with a ‘ and that end with its ’."""
        if set("‘’") & set(self.letters) or any(re.search(r"\w‘\w", form) for form in forms):
            return set(), set()
        starts = [place for place, form in enumerate(forms) if form.startswith("‘")]
        pairs = {}
        for start, limit in pairwise([*starts, len(forms)]):
            # Of several, the earlier ones are more likely apostrophes.
            if ends := [place for place in range(start, limit) if forms[place].endswith("’")]:
                pairs[start] = ends[-1]
        return set(pairs), set(pairs.values())

    def _with_quotes(self, tokens: list[Token]) -> list[Token]:
        opening, closing = self._quoted([token.text for token in tokens])
        found = []
        for place, (text, is_mark, space) in enumerate(tokens):
            start = int(place in opening and not is_mark)
            end = len(text) - (place in closing and not is_mark)
            core = text[start:end]
            pieces = (text[:start], *self.split_edges(core), text[end:])
            if core == text:
                found.append(tokens[place])
                continue
            for number, piece in enumerate(pieces):
                if piece:
                    found.append(Token(piece, number != 2, space))
                    space = False
        return found

    def _in_remarks(self, forms: Sequence[str], spaces: Sequence[bool]) -> list[int]:
        """Return the places of the tokens that lie wholly within a remark."""
        written = [f" {form}" if space else form for form, space in zip(forms, spaces, strict=True)]
        kinds = sorted(self.remarks.split(), key=len, reverse=True)
        pattern = "|".join(".*?".join(map(re.escape, kind.split("*"))) for kind in kinds)
        spans = [m.span() for m in re.finditer(rf"(?<!\w)(?:{pattern})(?!\w)", "".join(written))]
        ends = enumerate(accumulate(map(len, written)))
        return [p for p, end in ends if any(a <= end - len(forms[p]) < end <= b for a, b in spans)]

    def usual_spacing(self, tokens: Sequence[str]) -> list[bool]:
        """For each token, whether a space usually stands before it."""
        spaces: list[bool] = []
        closers: list[str] = []
        attach = True
        for index, token in enumerate(tokens):
            space, attach = not attach, False
            if self.is_punctuation(token) and token[0] not in _FREE_STANDING:
                opening = [_opens(char, closers, index == 0) for char in token]
                attach = opening[0] or token == WORD_BREAK
                space = space and opening[0]
            spaces.append(space)
        return spaces


def _opens(mark: str, closers: list[str], begins_sentence: bool) -> bool:
    """Return whether the mark opens a bracket or quotation.

    `closers` holds the marks that would close each open quotation, and is updated.
    """
    if closers and mark in closers[-1]:
        closers.pop()
        return False
    opens = mark in _OPENING + '"' or unicodedata.category(mark) in ("Ps", "Pi")
    if mark in _QUOTES and (opens or begins_sentence):
        closers.append(_QUOTES[mark])
        return True
    return opens


def _unmatched(word: str, opener: str | None) -> int:
    """How many more of this opening bracket the word has than of its closing one."""
    return word.count(opener) - word.count(_PAIRS[opener]) if opener in _PAIRS else 0
