"""What the content of a tier shows about its role."""

import re
from collections.abc import Callable, Iterable, Sequence
from difflib import SequenceMatcher
from itertools import chain, islice, zip_longest
from typing import TypeVar

from slfcorpus.formats.eaf.tiers import Annotation, Tier
from slfcorpus.formats.eaf.timeline import Intervals, length, overlap

T = TypeVar("T")

_SAMPLE = 60
# Chinese and Japanese are written without spaces.
_SEVERAL_WORDS = re.compile(r"\s|[\u3041-\u30ff\u4e00-\u9fff]{5}")
_NUMBERING = re.compile(r"\S*[0-9]{2}\S*|(.*[\W_])?[A-Za-z]?[0-9]+[a-z.)]?")
_CATEGORY = re.compile(
    r"(?i)[-=]?(n|v|vi|vt|adj|adv|pro|pron|det|dem|prep|post|conj|num|part|prt|aux|interj|noun"
    r"|verb|sfx|pfx|suff?|pref|propn|adp|nom|verbe|verbo|sust|subst|сущ|гл|прил|мест|нар)([.:].*)?[-=]?"
)
_LANGUAGE_TAG = re.compile(r"(?i)[a-z]{2,3}([-_][a-z]{2,4})?")
_MAJOR_LANGUAGE = re.compile(
    r"(?i)(eng?|es|spa|fra?|pt|por|deu?|rus?|ind|zho?|cmn|ja|jpn?|ara?|nld?|swh?|tpi|hin)([-_].*)?"
)
_BOUNDARY = re.compile(r"\w[-=–]|[-=–]\w")
_INNER_BOUNDARY = re.compile(r"\w[-=–]\w")
_GRAMMATICAL = re.compile(r"[-=.:–][123]?[A-Z]{2}|[A-Z]{2}[-=.:–]|[123](SG|PL|sg|pl)")
_LABEL = re.compile(r"[A-Z]{2}|[123](sg|pl|[sp]\b)")
_FEATURES = re.compile(r"\+[A-Z]|[A-Z]\w*\+|[A-Z][a-z]+=[A-Z0-9]|><")


def share(things: Iterable[T], test: Callable[[T], object]) -> float:
    """Return the fraction of `things` that pass the test, or 0 if there are none."""
    results = [bool(test(each)) for each in things]
    return sum(results) / len(results) if results else 0


def _tokens(tier: Tier) -> list[str]:
    return " ".join(tier.sample).split()


def is_prose(tier: Tier) -> bool:
    return share(tier.sample, _SEVERAL_WORDS.search) > 0.4 and not is_numbering(tier)


def is_numbering(tier: Tier) -> bool:
    """Return whether the values are labels like `12` or `story.004`, not tone-numbered words."""
    values = tier.sample
    frames = {re.sub(r"[0-9]+[a-z]?", "", value) for value in values}
    numbered = share(values, lambda value: len(value) < 100 and _NUMBERING.fullmatch(value))
    return numbered > 0.8 and len(frames) <= len(tier.kind) + len(values) / 5


def is_english(tier: Tier) -> bool:
    return "en" in tier.languages


def is_upper_case(tier: Tier) -> bool:
    return share(tier.sample, lambda value: re.search("[A-Z]{2}", value)) > 0.7


def is_coding(tier: Tier) -> bool:
    """Whether the values come from a short list, as those for gestures or speech acts do."""
    return tier.has_vocabulary or len(set(tier.evidence)) < len(tier.evidence) / 5


def recurs(tier: Tier) -> bool:
    return 0 < len(set(tier.evidence)) <= len(tier.evidence) / 2


def has_initials(tier: Tier) -> bool:
    """Whether the values are all like `AB` or `S1`."""
    return share(tier.sample, lambda v: len(v.replace(".", "")) <= 4 and v.isupper()) > 0.9


def has_names(tier: Tier) -> bool:
    """Whether the values could be the names of the few people who take turns to speak."""
    is_short = share(tier.sample, lambda value: len(value.split()) <= 3) > 0.9
    return is_short and (
        recurs(tier) or share(tier.sample, str.istitle) > 0.9 or has_initials(tier)
    )


def names_languages(tier: Tier) -> bool:
    """Whether the values are codes such as `en`, which say what language is being spoken."""
    values = set(tier.evidence)
    is_short_list = len(values) <= 2 or recurs(tier)
    is_tagged = is_short_list and all(map(_LANGUAGE_TAG.fullmatch, values))
    return is_tagged and any(map(_MAJOR_LANGUAGE.fullmatch, values))


def labels(tier: Tier, text: Tier | None) -> bool:
    """Whether the values are a few single words that recur under whole sentences."""
    return recurs(tier) and text is not None and is_prose(text) and not is_prose(tier)


def heads(tier: Tier, speech: Tier) -> bool:
    """Return whether `tier` holds short headings, each spanning several sentences of `speech`."""
    if not (tier.values and len(tier.values) <= len(speech.values) / 2 and is_prose(speech)):
        return False
    own, spoken = (len(" ".join(each.values).split()) for each in (tier, speech))
    return own < spoken / 3 and timing(speech, [tier])[1] > 0.7


def has_categories(tier: Tier) -> bool:
    return share(tier.sample, _CATEGORY.fullmatch) > 0.5


def has_boundaries(tier: Tier) -> bool:
    """Whether the values are split into morphs."""
    return share(_tokens(tier), _BOUNDARY.search) > 0.2


def has_whole_words(tier: Tier) -> bool:
    """Whether a tier of morphs has a word's morphs in one annotation."""
    return share(tier.sample, _INNER_BOUNDARY.search) > 0.2


def is_glossed(line: str) -> bool:
    return share(line.split(), _GRAMMATICAL.search) > 0.15


def has_glosses(tier: Tier) -> bool:
    return is_glossed(" ".join(tier.sample))


def has_labels(tier: Tier) -> bool:
    """Whether grammatical labels like `PST` are among the values, bound to a gloss or not."""
    return share(_tokens(tier), _LABEL.search) > 0.1


def has_meanings(tier: Tier) -> bool:
    """Whether the values are glosses like `drink-PRS`, rather than categories like `v-TAM`."""
    pieces = [each for each in re.split(r"[\s=–-]+", " ".join(tier.sample)) if each.islower()]
    is_lexical = share(pieces, _CATEGORY.fullmatch) < 0.2 and len(set(pieces)) > len(pieces) / 5
    return is_lexical and has_glosses(tier)


def has_tags(tier: Tier) -> bool:
    """Whether the values are features like `Sg+Nom` or `Case=Nom`, with no word's meaning."""
    is_capitalized = share(tier.sample, lambda v: not re.search(r"\b[^\W\dA-Z]", v)) > 0.9
    return share(tier.sample, _FEATURES.search) > 0.3 or (is_capitalized and recurs(tier))


def _text(unit: Annotation, tier: Tier) -> str:
    return " ".join(each.value for each in unit.walk() if each.value and each.tier in tier.kind)


def _pairs(unit: Tier, one: Tier, other: Tier) -> list[tuple[str, str]]:
    """Return what two tiers have under the same annotations of `unit`, for each speaker in turn."""
    turns = chain.from_iterable(zip_longest(*(each.annotations for each in unit.kind)))
    pairs = ((_text(each, one), _text(each, other)) for each in turns if each)
    return list(islice(filter(all, pairs), _SAMPLE))


def letters(text: str) -> str:
    """Return what is left of a text when script, case, accents and spacing do not count."""
    from anyascii import anyascii

    return re.sub(r"[^a-z]", "", anyascii(text).lower())


def likeness(unit: Tier, one: Tier, other: Tier) -> float:
    """From 0 to 1, how alike two tiers spell each annotation of `unit`."""
    pairs = [(letters(a[:200]), letters(b[:200])) for a, b in _pairs(unit, one, other)]
    ratios = [SequenceMatcher(None, a, b, autojunk=False).ratio() for a, b in pairs if a or b]
    return sum(ratios) / len(ratios) if ratios else 0


def spells(unit: Tier, one: Tier, other: Tier) -> bool:
    return likeness(unit, one, other) > 0.65


def differs(unit: Tier, one: Tier, other: Tier) -> bool:
    """Whether two tiers are too unlike to be the same words, even in two orthographies."""
    pairs = [(letters(a), letters(b)) for a, b in _pairs(unit, one, other)]
    # A tier that was only begun is compared with as much of the other.
    starts = [(a[: min(len(b), 200)], b[: min(len(a), 200)]) for a, b in pairs if a and b]
    ratios = [SequenceMatcher(None, a, b, autojunk=False).ratio() for a, b in starts]
    return bool(ratios) and max(sum(ratios) / len(ratios), likeness(unit, one, other)) < 0.45


def differs_in_time(one: Tier, other: Tier) -> bool:
    """Whether what two tiers have at the same times is too unlike to be the same words."""
    intervals = Intervals(other.annotations)
    pairs = ((each, intervals.closest(each)) for each in one.annotations[:_SAMPLE])
    spelled = [
        (letters(a.value[:200]), letters(b.value[:200])) for a, b in pairs if overlap(a, b) > 0
    ]
    ratios = [SequenceMatcher(None, a, b, autojunk=False).ratio() for a, b in spelled if a and b]
    return bool(ratios) and sum(ratios) / len(ratios) < 0.45


def splits_at_boundaries(unit: Tier, tier: Tier, text: Tier) -> bool:
    """Whether `tier` has `bolu` and `n` where `text` has `bolu=n`."""
    pairs = [(a, b) for a, b in _pairs(unit, tier, text) if _INNER_BOUNDARY.search(b)]
    is_split = share(pairs, lambda p: len(p[0].split()) == len(re.split(r"[\s=–-]+", p[1]))) > 0.6
    return is_split and has_boundaries(text) and spells(unit, tier, text)


def is_divided_like(unit: Tier, text: Tier, glosses: Tier) -> bool:
    """Whether `text` is split into morphs, which mostly are as many as the `glosses`."""
    counts = [[len(_INNER_BOUNDARY.findall(v)) for v in p] for p in _pairs(unit, text, glosses)]
    return has_boundaries(text) and share(counts, lambda pair: pair[0] == pair[1]) > 0.6


def ignores_boundaries(unit: Tier, tier: Tier, morphs: Tier) -> bool:
    """Whether `tier` says something of a whole word where `morphs` has it in pieces."""
    own = [a for a, b in _pairs(unit, tier, morphs) if _INNER_BOUNDARY.search(b)]
    return share(own, lambda value: not _BOUNDARY.search(value)) > 0.8


def words_per_word(unit: Tier, one: Tier, other: Tier) -> float:
    """How many words the one tier has for each word of the other."""
    pairs = _pairs(unit, one, other)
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


def subdivides(tier: Tier, others: Sequence[Tier]) -> bool:
    """Whether a tier has many short annotations within those of `others`, as words do."""
    is_finer = len(tier.values) > 1.5 * sum(len(each.annotations) for each in others)
    return is_finer and not is_prose(tier) and timing(tier, others)[1] > 0.8


def repeats(short: tuple[Tier, Tier], long: tuple[Tier, Tier]) -> bool:
    """Whether one tier says, at the same times, what another says.

    Each is given as the tier with the times and the tier with the text.
    """
    intervals, found = Intervals(long[0].annotations), []
    for each in short[0].annotations[:: len(short[0].annotations) // _SAMPLE + 1]:
        other = intervals.closest(each)
        if own := letters(each.text_on(short[1])[:200]):
            said = letters(other.text_on(long[1])[:2000]) if overlap(each, other) > 0 else ""
            blocks = SequenceMatcher(None, own, said, autojunk=False).get_matching_blocks()
            shared = sum(block.size for block in blocks if block.size >= min(4, len(own)))
            found.append(shared > 0.7 * len(own))
    return share(found, bool) > 0.6
