"""What the content of a tier shows about its role."""

import re
from collections.abc import Callable, Iterable
from difflib import SequenceMatcher
from itertools import islice
from typing import TypeVar

from slfcorpus.formats.eaf.tiers import Tier
from slfcorpus.formats.eaf.timeline import Intervals, length, overlap

T = TypeVar("T")

_SAMPLE = 60
_ENGLISH = re.compile(
    r"(?i)\b(the|and|of|that|this|with|you|they|she|was|were|is|are|what|there|it|his|her)\b"
)
_NUMBERING = re.compile(r"\S*[0-9]{2}\S*|(.*[\W_])?[A-Za-z]?[0-9]+[a-z.)]?")
_CATEGORY = re.compile(
    r"(?i)[-=]?(n|v|vi|vt|adj|adv|pro|pron|det|dem|prep|post|conj|num|part|prt|aux|interj|noun"
    r"|verb|sfx|pfx|suff?|pref|propn|adp)([.:].*)?[-=]?"
)
_LANGUAGE_TAG = re.compile(r"(?i)[a-z]{2,3}([-_][a-z]{2,4})?")
_MAJOR_LANGUAGE = re.compile(
    r"(?i)(eng?|es|spa|fra?|pt|por|deu?|rus?|ind|zho?|cmn|ja|jpn?|ara?|nld?|swh?|tpi|hin)([-_].*)?"
)
_BOUNDARY = re.compile(r"\w[-=–]|[-=–]\w")
_INNER_BOUNDARY = re.compile(r"\w[-=–]\w")
_GRAMMATICAL = re.compile(r"[-=.:–][123]?[A-Z]{2}|[A-Z]{2}[-=.:–]|[123](SG|PL|sg|pl)")


def share(things: Iterable[T], test: Callable[[T], object]) -> float:
    """Return the fraction of `things` that pass the test, or 0 if there are none."""
    results = [bool(test(each)) for each in things]
    return sum(results) / len(results) if results else 0


def is_prose(tier: Tier) -> bool:
    return share(tier.values, lambda value: len(value.split()) > 1) > 0.4 and not is_numbering(tier)


def is_numbering(tier: Tier) -> bool:
    """Return whether the values are labels like `12` or `story.004`, not tone-numbered words."""
    values = tier.values
    frames = {re.sub(r"[0-9]+[a-z]?", "", value) for value in values}
    numbered = share(values, lambda value: len(value) < 100 and _NUMBERING.fullmatch(value))
    return numbered > 0.8 and len(frames) <= 1 + len(values) / 5


def is_english(tier: Tier) -> bool:
    text = " ".join(tier.values[:_SAMPLE])
    return len(_ENGLISH.findall(text)) > len(text.split()) / 10


def is_coding(tier: Tier) -> bool:
    """Whether the values come from a short list, as those for gestures or speech acts do."""
    return tier.has_vocabulary or len(set(tier.values)) < len(tier.values) / 5


def names_languages(tier: Tier) -> bool:
    """Whether the values are codes such as `en`, which say what language is being spoken."""
    values = set(tier.values)
    is_short_list = len(values) <= max(2, len(tier.values) / 2)
    is_tagged = is_short_list and all(map(_LANGUAGE_TAG.fullmatch, values))
    return is_tagged and any(map(_MAJOR_LANGUAGE.fullmatch, values))


def labels(tier: Tier, text: Tier | None) -> bool:
    """Whether the values are a few single words that recur under whole sentences."""
    recur = len(set(tier.values)) <= len(tier.values) / 2
    return recur and text is not None and is_prose(text) and not is_prose(tier)


def heads(tier: Tier, speech: Tier) -> bool:
    """Return whether `tier` holds short headings, each spanning several sentences of `speech`."""
    if not (tier.values and len(tier.values) <= len(speech.values) / 2 and is_prose(speech)):
        return False
    own, spoken = (len(" ".join(each.values).split()) for each in (tier, speech))
    return own < spoken / 3 and timing(speech, [tier])[1] > 0.7


def has_categories(tier: Tier) -> bool:
    return share(tier.values, _CATEGORY.fullmatch) > 0.5


def has_boundaries(tier: Tier) -> bool:
    """Whether the values are split into morphs."""
    return share(" ".join(tier.values[:_SAMPLE]).split(), _BOUNDARY.search) > 0.2


def has_whole_words(tier: Tier) -> bool:
    """Whether a tier of morphs has a word's morphs in one annotation."""
    return share(tier.values, _INNER_BOUNDARY.search) > 0.2


def has_glosses(tier: Tier) -> bool:
    return share(" ".join(tier.values[:_SAMPLE]).split(), _GRAMMATICAL.search) > 0.15


def _pairs(unit: Tier, one: Tier, other: Tier) -> Iterable[tuple[str, str]]:
    pairs = ((each.text_on(one), each.text_on(other)) for each in unit.annotations)
    return islice(filter(all, pairs), _SAMPLE)


def _letters(text: str) -> str:
    from anyascii import anyascii

    return re.sub(r"[^a-z]", "", anyascii(text[:200]).lower())


def likeness(unit: Tier, one: Tier, other: Tier) -> float:
    """From 0 to 1, how alike two tiers spell each annotation of `unit`."""
    pairs = [(_letters(a), _letters(b)) for a, b in _pairs(unit, one, other)]
    ratios = [SequenceMatcher(None, a, b, autojunk=False).ratio() for a, b in pairs if a or b]
    return sum(ratios) / len(ratios) if ratios else 0


def spells(unit: Tier, one: Tier, other: Tier) -> bool:
    return likeness(unit, one, other) > 0.65


def words_per_word(unit: Tier, one: Tier, other: Tier) -> float:
    """How many words the one tier has for each word of the other."""
    pairs = list(_pairs(unit, one, other))
    return sum(len(a.split()) for a, _ in pairs) / (sum(len(b.split()) for _, b in pairs) or 1)


def has_columns(unit: Tier, one: Tier, other: Tier) -> bool:
    """Whether two tiers mostly have as many words as each other."""
    return share(_pairs(unit, one, other), lambda p: len(p[0].split()) == len(p[1].split())) > 0.6


def timing(tier: Tier, others: Iterable[Tier]) -> tuple[float, float]:
    """Return two fractions of the tier's annotations, compared in time with those of `others`.

    The first is those that coincide with one, and the second those that lie within one.
    """
    intervals = Intervals(each for other in others for each in other.annotations)
    own = [each for each in tier.annotations if each.value] or tier.annotations
    pairs = [(each, intervals.closest(each)) for each in own]
    return (
        share(pairs, lambda pair: overlap(*pair) >= 0.8 * max(map(length, pair))),
        share(pairs, lambda pair: overlap(*pair) >= 0.8 * length(pair[0])),
    )
