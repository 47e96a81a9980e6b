"""Finding the words of a sentence that its analysed words stand for."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats._tokens import as_tokens, head_of
from slfcorpus.interlinear.leipzig import _WITHOUT_MARKS, BOUNDARIES
from slfcorpus.interlinear.model import Word, split_words

# A sentence's words and punctuation, and for each analysed word its token, if it has one.
Alignment = tuple[list[Word], list[Word | None]]

_PLACEHOLDER = re.compile(r"…|\.\.\.|\*+|\?\?+|_+")


def infer_letters(sentences: Iterable[str]) -> str:
    """Return those of `:`, `?` and `!` that often occur inside words, and so are letters.

    They may write a long vowel, a glottal stop or a click.
    """
    text = "\n".join(sentences)
    inside = Counter(re.findall(r"(?<=[^\W\d]|[\u0300-\u036f])[:?!](?=[-=]?[^\W\d])", text))
    return "".join(c for c in ":?!" if inside[c] >= max(3, text.count(c) / 4))


def split_edges(cell: str, punctuation: Punctuation) -> tuple[str, str, str]:
    """Split an analysed word into leading punctuation, the word and trailing punctuation.

    A mark that is joined to the word by a morph boundary is a morph, and stays.
    """
    before, word, after = ("", cell, "") if cell.isalnum() else punctuation.split_edges(cell)
    if word.endswith(tuple(BOUNDARIES)) and after:
        word, after = word + after, ""
    if word.startswith(tuple(BOUNDARIES)) and before:
        before, word = "", before + word
    return before, word.strip(), after


def align(
    text: str, cells: Sequence[str], annotated: Sequence[bool], punctuation: Punctuation
) -> Alignment | None:
    """Pair the cells with the words of the text; None if they cannot be paired.

    Only a cell that is empty or punctuation, and not `annotated`, may go without a token.
    """
    words = split_words(text, punctuation)
    needed = [
        noted or bool(cell and not punctuation.is_punctuation(cell))
        for cell, noted in zip(cells, annotated, strict=True)
    ]
    counted = _by_count(words, cells, needed, punctuation)
    pairs = zip(counted or (), cells, strict=False)
    if counted and all(not word or _letters(word.form) == _letters(cell) for word, cell in pairs):
        return words, counted
    return _by_letters(text, cells, needed, punctuation) or ((words, counted) if counted else None)


def _by_count(
    words: list[Word], cells: Sequence[str], needed: list[bool], punctuation: Punctuation
) -> list[Word | None] | None:
    """Pair cells with tokens in order if their numbers agree; else return None.

    Punctuation may or may not have cells, and a cell such as `…` may stand for a word.
    """
    lexical = [word for word in words if not word.is_punctuation]
    held = [
        need or not cell or bool(_PLACEHOLDER.fullmatch(cell))
        for cell, need in zip(cells, needed, strict=True)
    ]
    for tokens, used in ((lexical, needed), (lexical, held), (words, [True] * len(cells))):
        if len(tokens) == sum(used):
            rest = iter(tokens)
            paired = [next(rest) if use else None for use in used]
            if all(
                punctuation.is_punctuation(cell)
                for word, cell in zip(paired, cells, strict=True)
                if word and word.is_punctuation
            ):
                return paired
    return None


@lru_cache(maxsize=1 << 16)
def _letters(text: str) -> str:
    return "".join(char.casefold() for char in text if unicodedata.category(char)[0] in "LMN")


def _by_letters(
    text: str, cells: Sequence[str], needed: list[bool], punctuation: Punctuation
) -> Alignment | None:
    """Align a text that has the cells' letters but other spacing, by cutting it where they end."""
    spelled = [_letters(cell) for cell in cells]
    if "".join(spelled) != "".join(map(_letters, text)) or list(map(bool, spelled)) != needed:
        return None
    places = [index for index, char in enumerate(text) for _ in _letters(char)]
    words: list[Word] = []
    paired: list[Word | None] = []
    done = count = 0

    def add(start: int, tokens: list[Word]) -> None:
        if tokens:
            tokens[0].space_before = (
                text[start - 1 : start + 1] != text[start - 1 : start + 1].strip()
            )
        words.extend(tokens)

    for letters in spelled:
        if not letters:
            paired.append(None)
            continue
        start, end = places[count], places[count + len(letters) - 1] + 1
        count += len(letters)
        if start < done:
            return None
        following = places[count] if count < len(places) else len(text)
        while start > done and not text[start - 1].isspace():
            start -= 1
        while end < following and not text[end].isspace():
            end += 1
        add(done, split_words(text[done:start], punctuation))
        tokens = as_tokens([p.strip() for p in punctuation.split_edges(text[start:end])], False)
        add(start, tokens)
        paired.append(head_of(tokens))
        done = end
    add(done, split_words(text[done:], punctuation))
    return words, paired


def spell_out(cells: Sequence[str], punctuation: Punctuation) -> Alignment:
    """Return an alignment whose words are the cells themselves, without their boundary marks."""
    edges = (split_edges(cell or "…", punctuation) for cell in cells)
    parts = (
        (a.strip(), form.translate(_WITHOUT_MARKS).strip() or form, b.strip())
        for a, form, b in edges
    )
    chunks = [as_tokens(each, True) for each in parts]
    return [word for chunk in chunks for word in chunk], [*map(head_of, chunks)]
