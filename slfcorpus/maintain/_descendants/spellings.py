"""Telling a new spelling of a word from another word that was put in its place.

A correction such as `Wasser` to `Messer` must stay where it was made. A respelling holds
everywhere, and shows in that the same letters changed in several words and remain in none.
"""

from collections import Counter
from collections.abc import Iterable
from difflib import SequenceMatcher


def _changes(old: str, new: str) -> set[tuple[str, str]]:
    """Return the letters that changed. Those added or dropped come with the one before them."""
    found = set()
    for tag, a, b, c, d in SequenceMatcher(None, "^" + old, "^" + new, False).get_opcodes():
        if tag == "replace" and b - a == d - c:
            found |= set(zip(old[a - 1 : b - 1], new[c - 1 : d - 1], strict=True))
        elif tag != "equal":
            back = tag != "replace"
            found.add((("^" + old)[a - back : b], ("^" + new)[c - back : d]))
    return found


class Respellings:
    """What seems to be a rule, given each word's old and new form where it stands in a text."""

    def __init__(self, forms: Iterable[tuple[str, str]]) -> None:
        pairs = set(forms)
        changed = {old for old, new in pairs if old != new}
        counts = Counter(each for old, new in pairs if old != new for each in _changes(old, new))
        same = " ".join("^" + old for old, _ in pairs if old not in changed)
        self._rules = {rule for rule, count in counts.items() if count > 1 and rule[0] not in same}

    def explain(self, old: str, new: str) -> bool:
        return old != new and _changes(old, new) <= self._rules
