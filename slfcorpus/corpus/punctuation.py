"""Telling words from punctuation, and putting the spaces back between them."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

_ALWAYS_LETTERS = "'’‘·"
# On a word these mark affixes, clitics and the like; alone they are not words.
_WORD_SIGNS = "-‐‑_*#@%&\\=~+|<>"
_OPENING = "¿¡"
_FREE_STANDING = _WORD_SIGNS + "/–—―"
# The same mark opens a quotation in one language and closes it in another.
_QUOTES = {'"': '"', "„": "“”", "“": "”", "«": "»", "»": "«»", "”": "”", "‹": "›", "›": "‹"}
# These divide words even where no space was typed.
_DIVIDERS = re.compile(r"([—…，。、；：！？「」『』]+|\.{3,})")
_PAIRS = {"(": ")", "[": "]", "{": "}"}
_OPENERS = {closer: opener for opener, closer in _PAIRS.items()}


class Token(NamedTuple):
    text: str
    is_punctuation: bool
    space_before: bool


class Punctuation:
    """One language's rules: `letters` are never punctuation, and `marks` always are."""

    def __init__(self, letters: str = "", marks: str = "") -> None:
        self.letters = "".join(letters.split())
        self.marks = "".join(marks.split())

    def is_mark(self, char: str) -> bool:
        """Return whether the character is punctuation that is split off the edge of a word."""
        if char in self.letters:
            return False
        if char in self.marks:
            return True
        return unicodedata.category(char)[0] == "P" and char not in _ALWAYS_LETTERS + _WORD_SIGNS

    def is_punctuation(self, token: str) -> bool:
        """Return whether the whole token is punctuation rather than a word."""
        if token[:1].isalnum() and token[0] not in self.marks:
            return False
        if self.is_mark(token[:1] or "x"):
            # A quotation mark shaped like an apostrophe can follow a real mark.
            token = token.rstrip("'’")
        return bool(token) and all(
            self.is_mark(char) or (char in _WORD_SIGNS and char not in self.letters)
            for char in token
        )

    def split_edges(self, chunk: str) -> tuple[str, str, str]:
        """Split text without spaces into leading punctuation, a word and trailing punctuation."""
        if self.is_punctuation(chunk):
            return chunk, "", ""
        start, end = 0, len(chunk)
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
        return tokens

    def usual_spacing(self, tokens: Sequence[str]) -> list[bool]:
        """For each token, whether a space usually stands before it."""
        spaces: list[bool] = []
        closers: list[str] = []
        attach = True
        for index, token in enumerate(tokens):
            space, attach = not attach, False
            if self.is_punctuation(token) and token[0] not in _FREE_STANDING:
                opening = [_opens(char, closers, index == 0) for char in token]
                attach = opening[0]
                space = space and attach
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
