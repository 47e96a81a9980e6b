"""Reading a TextGrid as one text. Its tiers get their roles as ELAN's do."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, pairwise

from slfcorpus.corpus.media import Media
from slfcorpus.formats.eaf import _languages, evidence, names
from slfcorpus.formats.eaf._interpreting import interpret
from slfcorpus.formats.eaf.roles import DECLARED, Role, declared_role, stated_roles
from slfcorpus.formats.eaf.structure import Structure
from slfcorpus.formats.eaf.tiers import INCLUSION, Annotation, Tier
from slfcorpus.formats.source import Source
from slfcorpus.formats.textgrid._parsing import GridTier, Label, parse
from slfcorpus.interlinear.model import Text

# Aligners' marks for a pause. The second kind could be words, unless they stand for phones too.
_PAUSES = ("<p:>", "<p>", "<sil>", "<eps>", "[sil]", "{sl}", "_", "#")
_PAUSE_WORDS = ("sil", "sp")
# The seconds of silence at which words are divided into sentences, if nothing else divides them
_SENTENCE_GAP = 0.3
_TRIGRAPH = re.compile(r"\\[a-zA-Z?:'][a-zA-Z\"'`^~,/.:-]")
_AUDIO = (".wav", ".WAV", ".flac", ".mp3", ".aiff", ".aif")


def read(source: Source) -> list[Text]:
    grid = _named_apart(parse(source))
    _check_labels(grid, source)
    tiers = _tiers(grid)
    structure = Structure(tiers, stated_roles(tiers, source), is_flat=True)
    if unbroken := [tier.name for tier in structure.sentences if _is_words(tier, structure)]:
        tiers = _tiers(grid)
        stated = stated_roles(tiers, replace(source, problems=[]))
        words = [tier for tier in tiers if tier.name in unbroken]
        stretches = [_between_pauses(tier, len(structure.sentences) > 1) for tier in words]
        stated |= dict.fromkeys(words, Role("w")) | dict.fromkeys(stretches, Role("ref"))
        tiers += stretches
        structure = Structure(tiers, stated, is_flat=True)
        message = (
            f"no tier has whole sentences, so the words were divided at pauses of {_SENTENCE_GAP} s"
        )
        remedy = "To divide them otherwise, add a tier of sentences in Praat."
        source.report("textgrid-sentences", message, words[0].line, remedy, "note")
    text = Text(punctuation=source.punctuation)
    interpret(tiers, structure, source, text)
    if source.path:
        beside = (Media(source.path.stem + extension) for extension in _AUDIO)
        if audio := next((each for each in beside if each.locate(source.path.parent)), None):
            text.media["audio"] = audio
    return [text]


def _named_apart(grid: Sequence[GridTier]) -> list[GridTier]:
    """Number the tiers that share a name, which Praat allows, so that `--tier` can name each."""
    named: dict[str, GridTier] = {}
    for tier in grid:
        name = tier.name or "tier"
        numbered = (name if number == 1 else f"{name}#{number}" for number in count(1))
        name = next(each for each in numbered if each not in named)
        named[name] = tier._replace(name=name)
    return list(named.values())


def _check_labels(grid: Sequence[GridTier], source: Source) -> None:
    for tier in grid:
        for label in (each for each in tier.labels if each.text and each.end < each.start):
            message = f"'{label.text}' ends at {label.end} s, before its start; times swapped"
            source.report("textgrid-time", message, label.line, "Correct its xmin and xmax.")
        if coded := next((each for each in tier.labels if _TRIGRAPH.search(each.text)), None):
            message = (
                f"tier '{tier.name}' seems to have Praat's backslash codes for letters, as in "
                f"'{coded.text}'; they are kept as typed"
            )
            remedy = "In Praat, use Modify > Convert to Unicode, and save the file again."
            source.report("textgrid-codes", message, coded.line, remedy)


def _spoken(grid: Sequence[GridTier]) -> Iterator[list[Label]]:
    """Yield each tier's labels without the empty ones and the pauses."""
    silent = Counter(
        (label.start, label.end)
        for tier in grid
        for label in tier.labels
        if label.text in _PAUSE_WORDS and re.search(r"(?i)phon|fon|segment", tier.name)
    )
    for tier in grid:
        yield [
            label
            for label in tier.labels
            if label.text and (tier.is_points or label.text.lower() not in _PAUSES)
            if not (label.text in _PAUSE_WORDS and silent[label.start, label.end])
        ]


def _annotation(tier: Tier, number: int, label: Label) -> Annotation:
    start, end = sorted(label[:2])
    return Annotation(tier, str(number), label.text, label.line, "", True, start, end, (start, end))


def _tiers(grid: Sequence[GridTier]) -> list[Tier]:
    tiers, numbers = [], count(1)
    for each, labels in zip(grid, _spoken(grid), strict=True):
        # Points mark tones and events. Like the codes of a vocabulary, they are not speech.
        tier = Tier(each.name, "", "", "", "", each.is_points, each.line)
        tier.annotations = [_annotation(tier, next(numbers), label) for label in sorted(labels)]
        tiers.append(tier)
    _declare_roles(tiers)
    _find_speakers(tiers)
    return tiers


def _declare_roles(tiers: Sequence[Tier]) -> None:
    """Take the tiers' names for their roles, if they are named as an export names them."""
    types = {tier: DECLARED + re.sub(r"(?s)(#[0-9]+)?(@.*)?$", "", tier.name) for tier in tiers}
    if DECLARED + "txn" in types.values():
        for tier, type in types.items():
            if declared_role(replace(tier, type=type)):
                tier.type, tier.participant = type, tier.name.partition("@")[2]


def _find_speakers(tiers: Sequence[Tier]) -> None:
    """Take participants from names like `Ana - words`, or `Ana` and `Ana gloss`."""
    tiers = [tier for tier in tiers if not tier.type and "@" not in tier.name]
    owners = {tier: names.distinctive_part(tier) for tier in tiers}
    shared = {
        owner
        for owner, number in Counter(owners.values()).items()
        if number > 1 and not _languages.named_in([evidence.letters(owner)], ())
    }
    if len(shared) < 2:
        shared = {owner for owner in shared if any(t.name.startswith(f"{owner} - ") for t in tiers)}
    for tier in tiers:
        pieces = f" {' '.join(re.split('[-_ ]+', tier.name))} "
        tier.participant = max(
            (o for o in sorted(shared) if f" {o} " in pieces), key=len, default=""
        )


def _is_words(tier: Tier, structure: Structure) -> bool:
    """Return whether a tier that would be sentences has single words that follow each other."""
    code, labels = structure.code(tier), tier.annotations
    if code != "w" and (tier in structure.stated or code not in ("", "txn")):
        return False
    touching = evidence.share(pairwise(labels), lambda pair: pair[0].end == pair[1].start)
    is_single = evidence.share(tier.values, lambda value: " " not in value) > 0.95
    is_brief = evidence.share(labels, lambda each: each.extent[1] - each.extent[0] < 1) > 0.8
    is_translated = any(structure.code(each) == "tln" for each in tier.children)
    return touching > 0.3 and not is_translated and (code == "w" or (is_single and is_brief))


def _between_pauses(words: Tier, is_dialogue: bool) -> Tier:
    """Put a tier above the words, with a blank annotation for each stretch without a pause."""
    speaker = words.participant or words.name.partition("@")[2]
    speaker = speaker or (names.distinctive_part(words) if is_dialogue else "")
    tier = Tier(words.name, "", "", speaker, "", False, words.line, children=[words])
    words.parent, words.constraint = tier, INCLUSION
    for word in words.annotations:
        last = tier.annotations[-1] if tier.annotations else None
        if not last or round(word.extent[0] - last.extent[1], 6) >= _SENTENCE_GAP:
            tier.annotations.append(last := replace(word, tier=tier, value="", children=[]))
        last.end, last.extent = word.end, (last.extent[0], word.extent[1])
        word.put_under(last)
    return tier
