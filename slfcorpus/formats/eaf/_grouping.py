"""Putting together the words of a file that has morphs but no word tier."""

from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher

from slfcorpus.formats.eaf.evidence import letters
from slfcorpus.formats.eaf.tiers import Annotation
from slfcorpus.interlinear.leipzig import BOUNDARIES

Group = list[Annotation]


def by_word(morphs: Sequence[Annotation], spelled: Sequence[str]) -> list[tuple[Group, str]]:
    """Return each word's morphs, with its form if that had to be taken from the words `spelled`."""
    groups = _at_marks(morphs)
    if len(groups) > len(spelled) > 0 and (joined := _by_spelling(groups, spelled)):
        return list(zip(joined, spelled, strict=True))
    return [(group, "") for group in groups]


def _at_marks(morphs: Sequence[Annotation]) -> list[Group]:
    groups: list[Group] = []
    for each in morphs:
        edge = groups[-1][-1].value[-1:] + each.value[:1] if groups else ""
        if edge != edge.strip(BOUNDARIES):
            groups[-1].append(each)
        else:
            groups.append([each])
    return groups


def _by_spelling(groups: list[Group], spelled: Sequence[str]) -> list[Group] | None:
    """Give each group to the word that has most of its letters. None if the two do not match."""
    forms = [letters("".join(each.value for each in group)) for group in groups]
    words = [letters(word) for word in spelled]
    group_at = [number for number, form in enumerate(forms) for _ in form]
    word_at = [number for number, word in enumerate(words) for _ in word]
    matcher = SequenceMatcher(None, "".join(forms), "".join(words), autojunk=False)
    if len(group_at) + len(word_at) > 4000 or matcher.ratio() < 0.7:
        return None
    votes = [Counter[int]() for _ in groups]
    for own, other, size in matcher.get_matching_blocks():
        for step in range(size):
            votes[group_at[own + step]][word_at[other + step]] += 1
    joined, word = [Group() for _ in spelled], 0
    for group, count in zip(groups, votes, strict=True):
        # A zero morph stays with the morph before it.
        word = count.most_common(1)[0][0] if count else word
        joined[word] += group
    return joined if all(joined) else None
