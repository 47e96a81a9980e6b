"""Pairing words with their morphs by spelling, where neither columns nor numbers agree."""

import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher

MOST_GROUPS_IN_A_WORD = 4

_MOST_COMPARISONS = 2500
_LONGEST_FORM = 60
_COST_OF_NONE = 4
_MOST_DIFFERENT = 0.35


def _letters(text: str) -> str:
    plain = unicodedata.normalize("NFD", text.casefold())
    return "".join(filter(str.isalnum, plain))[:_LONGEST_FORM]


def _distance(word: str, morphs: str) -> int:
    shared = sum(block.size for block in SequenceMatcher(None, word, morphs).get_matching_blocks())
    return len(word) + len(morphs) - 2 * shared


def by_spelling(words: Sequence[str], groups: Sequence[str]) -> list[int] | None:
    """Assign groups of morphs to words by comparing their letters.

    Return the index of each word's first group, followed by the number of groups; or None if the
    morphs do not nearly spell the words.
    """
    words, groups = [_letters(word) for word in words], [_letters(group) for group in groups]
    if len(words) * len(groups) > _MOST_COMPARISONS:
        return None
    best: dict[int, tuple[float, list[int]]] = {0: (0, [0])}
    for word in words:
        reached: dict[int, tuple[float, list[int]]] = {}
        for used, (cost, path) in best.items():
            for end in range(used, min(used + MOST_GROUPS_IN_A_WORD, len(groups)) + 1):
                morphs = "".join(groups[used:end])
                if morphs and not word:
                    break
                distance = _distance(word, morphs) if morphs else min(len(word), _COST_OF_NONE)
                if end - used > 1 and distance > len(word + morphs) / 2:
                    continue
                # Other things being equal, a word has one group.
                total = cost + distance + abs(end - used - 1) / 4
                if end not in reached or total < reached[end][0]:
                    reached[end] = total, [*path, end]
        best = reached
    if len(groups) not in best:
        return None
    path = best[len(groups)][1]
    pairs = [(w, "".join(groups[a:b])) for w, a, b in zip(words, path, path[1:], strict=False)]
    # A word that was left without morphs says nothing against the pairing.
    pairs = [pair for pair in pairs if pair[1]]
    size = sum(len(word + morphs) for word, morphs in pairs)
    return path if sum(_distance(*pair) for pair in pairs) <= size * _MOST_DIFFERENT else None
