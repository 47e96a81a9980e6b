"""Sending a text through ELAN or FieldWorks, and knowing it when it comes back.

An export carries a stamp in the shape of a GUID, which is all that FieldWorks hands back: eight
digits for the text's ID, sixteen for what the export says, and eight that tell it from a real one.
"""

import uuid
from collections import Counter
from pathlib import Path

import orjson

from slfcorpus.corpus import text as stored_text
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.errors import Problem, SlfError
from slfcorpus.formats import dump_bytes, xmltree
from slfcorpus.formats.flextext._instructions import as_seen
from slfcorpus.formats.media_links import rebase_media
from slfcorpus.formats.registry import find_format
from slfcorpus.formats.source import Source
from slfcorpus.interlinear import keys
from slfcorpus.interlinear._bases import back_key, parts_key, returns, source_key
from slfcorpus.interlinear._digests import text_digest
from slfcorpus.interlinear._reconciling.lines import GUID
from slfcorpus.interlinear.dictionary._said import DICTIONARIES
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.model import Item, Items, Text
from slfcorpus.store._kept import Kept
from slfcorpus.store.blocks import Block
from slfcorpus.store.decoding import decode
from slfcorpus.store.journal import digest

ELAN, FLEX = "eaf", "flextext"
# The item that holds the stamp, unless that can be the text's GUID, which FieldWorks keeps
_STAMP = "slf.stamp"


def _digits(text: str, count: int) -> str:
    return (digest(text.encode(errors="replace")) or "")[:count]


def id_mark(name: str) -> str:
    """Return how the stamps of the text with this ID begin."""
    return _digits(name, 8)


def is_same_content(stamp: str, other: str) -> bool:
    """Return whether two stamps are of exports that say the same, under whatever text ID."""
    return stamp.replace("-", "")[8:24] == other.replace("-", "")[8:24]


def stamp_of(text: Text) -> Item | None:
    for item in (item for item in text.items if item.type in (_STAMP, GUID)):
        digits = item.value.lower().replace("-", "")
        if digits[24:] == _digits(digits[:24], 8):
            return item
    return None


def take_stamp(text: Text) -> str | None:
    """Remove a text's stamp, which is not to be stored, and return it."""
    if stamp := stamp_of(text):
        text.items.remove(stamp)
    return stamp and stamp.value.lower()


def _original_names(entry: Block) -> list[str]:
    """Return the names under which a text's own ELAN file may be kept, the latest first."""
    digests = dict.fromkeys([*returns(entry), entry.get(keys.DIGEST)])
    return [f"{ELAN} {each}" for each in digests if each]


def _returned(entry: Block) -> list[str]:
    return [each for each in returns(entry) if each != entry.get(keys.DIGEST)]


def prune(language: Language) -> None:
    """Delete old copies of sources and exports, but none that a text's next import needs."""
    wanted = [DICTIONARIES]
    for name, entry in language.toc.table().items():
        wanted += [source_key(entry), parts_key(entry.get(keys.DIGEST)), *_original_names(entry)]
        wanted += [back_key(name, each) for each in returns(entry)]
    Kept(language.store, language.id).prune(wanted)


def keep_original(kept: Kept, source: Source, digest: str) -> None:
    if (name := f"{ELAN} {digest}") not in kept:
        signs = source.punctuation.letters, source.punctuation.marks
        kept.put(name, orjson.dumps([source.text, dict(source.tiers), signs]))


def _own_tiers(source: Source) -> set[str]:
    """Return the names of the tiers that a person made, and no export."""
    tiers = xmltree.parse(source).iter("TIER")
    own = (tier for tier in tiers if not tier.get("LINGUISTIC_TYPE_REF", "").startswith("slf:"))
    return {tier.get("TIER_ID", "") for tier in own}


def _original(text: stored_text.Text, problems: list[Problem]) -> Source | None:
    """Return the latest kept ELAN file of a text, preferring one that has a person's own tiers."""
    kept, names = Kept(text.language.store, text.language.id), _original_names(text.metadata.block)
    found = [orjson.loads(data) for data in map(kept.get, names) if data]
    if any(back_key(text.id, each) not in kept for each in _returned(text.metadata.block)):
        message = f"text {text.id} was updated from a file that is not kept here"
        remedy = "If that has ELAN tiers of its own, import it once more to have them back."
        problems.append(Problem("eaf-layout", "note", message, remedy=remedy))
    sources = [Source(xml, tiers=tiers, punctuation=Punctuation(*own)) for xml, tiers, own in found]
    if len(sources) < 2:
        return next(iter(sources), None)
    tiers = list(map(_own_tiers, sources))
    chosen = next((position for position, own in enumerate(tiers) if own), 0)
    if missing := sorted(set[str]().union(*tiers) - tiers[chosen]):
        message = (
            f"text {text.id} is written into its latest ELAN file, which lacks the tiers "
            f"{', '.join(missing)} of an earlier one; their values may be on other tiers"
        )
        problems.append(Problem("eaf-layout", "warning", message))
    return sources[chosen]


def add_stamp(text: stored_text.Text, model: Text, format: str) -> str | None:
    """Stamp the model of a text, if the format is one that comes back."""
    if format not in (ELAN, FLEX):
        return None
    # An edit that came back, was reverted here and is made again must give another file.
    history = " ".join(returns(text.metadata.block))
    digits = id_mark(text.id) + _digits(format + text_digest(model) + history, 16)
    holder = GUID if format == FLEX and not model.items.get(GUID) else _STAMP
    model.items.add(holder, stamp := str(uuid.UUID(digits + _digits(digits, 8))))
    return stamp


def in_own_tiers(
    text: stored_text.Text, model: Text, format: str, left_out: set[str], problems: list[Problem]
) -> bytes | None:
    """Return the ELAN file that a whole text came from, saying what its model says; or None."""
    if format != ELAN or len(model.phrases) != len(text.blocks()):
        return None
    if original := _original(text, problems):
        restored: str = find_format(ELAN).module.restore(model, original, left_out)
        return restored.encode()
    if text.metadata.get(keys.IMPORT + "format") == ELAN:
        message = f"text {text.id} gets the usual tiers, since its own ELAN file is not kept here"
        remedy = "To have its tiers, types and vocabularies back, import that file once more."
        problems.append(Problem("eaf-layout", "warning", message, remedy=remedy))
    return None


def keep_export(text: stored_text.Text, stamp: str, data: bytes) -> None:
    kept = Kept(text.language.store, text.language.id)
    kept.put(stamp, data)
    kept.put("source of " + stamp, source_key(text.metadata.block).encode())


def exported_source(language: Language, stamp: str) -> str | None:
    """Return the digest of the source that the text of a kept export had; empty if it had none."""
    source = Kept(language.store, language.id).get("source of " + stamp)
    return None if source is None else source.decode(errors="replace")


def kept_export(language: Language, stamp: str, format: str, path: Path) -> Text | None:
    """Return the export with this stamp as it was written, read as if it lay at `path`."""
    data = Kept(language.store, language.id).get(stamp)
    return _read(language, data, format, path) if data else None


def present_export(text: stored_text.Text, format: str, path: Path) -> tuple[Text | None, str]:
    """Return what an export of the text would say now, and its stamp."""
    model = Reader(text.language).text(text)
    stamp = add_stamp(text, model, format)
    rebase_media(model, text.language.corpus.path.parent, path.parent)
    data = in_own_tiers(text, model, format, set(), []) or dump_bytes(model, format, set())
    return _read(text.language, data, format, path), stamp or ""


def _read(language: Language, data: bytes, format: str, path: Path) -> Text | None:
    punctuation = language.orthography.punctuation
    if format == FLEX:
        data = as_seen(data, path.read_bytes())
    try:
        source = Source(decode(data, str(path)), str(path), path, punctuation=punctuation)
        model = find_format(format)._texts(source)[0]
    except SlfError:
        return None
    take_stamp(model)
    rebase_media(model, path.parent, language.corpus.path.parent)
    return model


def untag(models: list[Text], text: stored_text.Text) -> None:
    """Take off the tag `en` that FieldWorks wants on every item, where the text has none."""
    levels = _levels(Reader(text.language).text(text))
    own = {(level, item.type, item.lang) for level, items in levels for item in items}
    tagged = {each[:2] for each in own if each[2] == "en" or (*each[:2], "") not in own}
    for level, items in (pair for model in models for pair in _levels(model)):
        for position, (type, value, lang) in enumerate(items):
            if lang == "en" and (level, type) not in tagged:
                items[position] = Item(type, value)


def leave_aside_dropped(export: Text, text: Text) -> list[str]:
    """Take out of an export the kinds of data that did not come back at all, and name them.

    Another program drops what it has no place for, and nobody meant that as a deletion.
    """
    words, dropped = [word for phrase in export.phrases for word in phrase.words], []
    has_morphs = any(word.morphs for phrase in text.phrases for word in phrase.words)
    if not has_morphs and sum(bool(word.morphs) for word in words) > 1:
        dropped.append("morphs")
        for word in words:
            word.morphs, word.layout = [], ""
    sent, back = (
        Counter((n, i.type) for n, own in _levels(e) for i in own) for e in (export, text)
    )
    kinds = {kind for kind in sent if not back[kind] and (sent[kind] > 1 or kind[0] == "text")}
    for level, items in _levels(export):
        items[:] = [item for item in items if (level, item.type) not in kinds]
    return dropped + sorted(
        f"a {level}'s '{type}'" for level, type in kinds if not keys.is_bookkeeping(type)
    )


def leave_aside_rest(export: Text, text: Text) -> int:
    """If only a stretch of an export came back, take the rest out of it, and return how much.

    A long file is often cut into parts, and nobody meant that as a deletion.
    """
    from slfcorpus.formats.eaf._restoring.comparing import paired

    places, total = paired(export.phrases, text.phrases).values(), len(export.phrases)
    part = export.phrases[min(places, default=0) : max(places, default=total) + 1]
    # What the file has at its edges may be those sentences, rewritten.
    missing = min(total - len(part), total - len(text.phrases))
    if missing < min(max(total / 4, 2), 5):
        return 0
    export.phrases = part
    return total - len(part)


def _levels(text: Text) -> list[tuple[str, Items]]:
    words = [word for phrase in text.phrases for word in phrase.words]
    return [
        ("text", text.items),
        *(("phrase", phrase.items) for phrase in text.phrases),
        *(("word", items) for word in words for items in (word.items, word.local)),
        *(("morph", morph.items) for word in words for morph in word.morphs),
    ]
