"""What the lines of an utterance without codes are, where a line of glosses shows it."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from slfcorpus.formats.eaf.evidence import _CATEGORY, letters, share

_LABEL = re.compile(r"\b(?:[123](?i:sg|pl|du)|[A-Z]{2,})\b")
_PERSON = re.compile(r"\b[123](?i:sg|pl|du)\b")
_SENTENCE = re.compile(r"""^["“‘'«]|^[A-Z][a-z ]|[.?!]["”’'»]?$""")


def boundaries(line: str) -> list[int]:
    """Return the number of morph boundaries in each word."""
    return [len(re.findall(r"\w[-=]|[-=]\w", word)) for word in line.split()]


def glosses(line: str, morphs: str) -> bool:
    """Return whether a line plainly has the glosses of the line of `morphs`."""
    divided = boundaries(morphs)
    if divided != boundaries(line):
        return False
    labels = len(_LABEL.findall(line)) - len(_LABEL.findall(morphs))
    if not any(divided):
        return labels > 0 and bool(_PERSON.search(line))
    is_divided = sum(map(bool, divided)) > 1 and not _SENTENCE.search(line)
    return labels > 0 or (is_divided and SequenceMatcher(None, line, morphs).ratio() < 0.6)


def translates_words(line: str, morphs: str, below: str) -> bool:
    """Return whether a line keeps to the words of `morphs`, and only that `below` is a sentence."""
    is_even = len(line.split()) == len(morphs.split())
    return is_even and bool(_SENTENCE.search(below)) and not _SENTENCE.search(line)


def spells(line: str, morphs: str, least: float) -> bool:
    """Return whether at least this share of two lines' letters are the same, in any script."""
    return SequenceMatcher(None, letters(line[:150]), letters(morphs[:150])).ratio() >= least


def is_judged(lines: Sequence[str]) -> bool:
    """Return whether a first line's `#` is a judgement, since the next line goes with it."""
    if len(lines) < 2 or not re.match(r"# ?[^\W\d]", lines[0]) or lines[1].startswith(("\\", "#")):
        return False
    if lines[0].startswith("# "):
        # A comment may well repeat the sentence, but has no glosses.
        return glosses(lines[1], lines[0][2:])
    is_translated = len(lines) == 2 and lines[0].endswith((".", "?", "!"))
    return spells(lines[0], lines[1], 0.8) or is_translated or glosses(lines[1], lines[0])


def shape(lines: Sequence[str]) -> list[str]:
    """Return a code for each line down to the translation, or none if no line has glosses.

    The codes above the translation are repeated for a long example that goes on below itself.
    """
    end = next((n + 1 for n in (1, 2) if n < len(lines) and glosses(lines[n], lines[n - 1])), 0)
    if not end:
        return []
    codes = ["txn", "m", "gl"][-end:]
    while step := next((n for n in range(2, end + 1) if _goes_on(lines[len(codes) :], n)), 0):
        codes += codes[-step:]
    rest = lines[len(codes) :]
    if len(rest) > 1 and len(codes) == end and len(rest[0].split()) == len(lines[end - 1].split()):
        codes += ["pos"] * (share(re.split(r"[\s=-]+", rest[0]), _CATEGORY.fullmatch) > 0.6)
    return [*codes, "tln"]


def _goes_on(rest: Sequence[str], length: int) -> bool:
    """Return whether the next `length` lines are more of the example."""
    if len(rest) < length:
        return False
    morphs, below = rest[length - 2 : length]
    if len(rest) > length and glosses(rest[length], below):
        return False
    is_even = boundaries(morphs) == boundaries(below) and not _SENTENCE.search(morphs)
    return glosses(below, morphs) or (is_even and len(rest) > length)
