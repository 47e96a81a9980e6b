"""Merging one language of two descendants."""

from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Language, parse_langs
from slfcorpus.corpus.spelling import free_name, stored_forms
from slfcorpus.corpus.text import _LAST_ID
from slfcorpus.errors import NotFoundError, Problem
from slfcorpus.interlinear._reconciling.fields import (
    CONFLICTING,
    KEPT,
    TAKEN,
    Judge,
    block_of,
    fields_of,
)
from slfcorpus.maintain._descendants.entries import Lexicons
from slfcorpus.maintain._descendants.sides import Side, pair_texts
from slfcorpus.maintain._descendants.texts import Texts, Trio

_LISTS = ("letters", "punctuation")


def merge_language(
    base: Language | None, ours: Language, theirs: Language, judge: Judge, problems: list[Problem]
) -> list[Trio]:
    """Take their changes into our language, and return its texts. Without a base, ours is it."""
    for item in (theirs.toc.item, theirs.lexicon.item):
        if base and base.store.read(item) and not theirs.store.stamp(item):
            message = "this file is missing, and merging would delete what it held"
            raise NotFoundError(message, theirs.store.label(item), remedy="Ask for a whole copy.")
    own = Side(ours)
    sides = Side(base) if base else own, own, Side(theirs)
    judge = judge if base else judge.blind(judge.prefer)
    pairs = [
        {name: name for name in own.toc} if s is sides[0] else pair_texts(sides[0], s, not base)
        for s in sides[1:]
    ]
    label = ours.store.label
    lexicons = Lexicons(sides, pairs, judge.about(label(ours.lexicon.item)))
    texts = Texts(sides, pairs, judge.about(label(ours.toc.item)))
    _merge_keys(base or ours, ours, theirs, judge.about(label("langs")))
    _take_romanization(base or ours, ours, theirs, judge)
    # Their keys come first, so that their new words keep their keystrokes where they can.
    _take_keystrokes(base or ours, ours, theirs, Judge([], "", None))
    lexicons.merge(problems)
    texts.merge(lexicons.renamings)
    lexicons.finish()
    ours.lexicon._take_formless(theirs.lexicon, base.lexicon if base else None)
    _take_keystrokes(base or ours, ours, theirs, judge)
    ours.txt._retire(theirs.metadata.get(_LAST_ID, ""))
    return texts.trios


def _merge_keys(base: Language, ours: Language, theirs: Language, judge: Judge) -> None:
    was, own, other = (fields_of(each.metadata.block) for each in (base, ours, theirs))
    was, other = ({k: v for k, v in e.items() if k not in ("rom", _LAST_ID)} for e in (was, other))
    # Where both sides added characters, all of them count.
    for key in _LISTS:
        if (
            own.get(key)
            and other.get(key)
            and (judge.is_blind or was.get(key) not in (own[key], other[key]))
        ):
            was[key] = own[key]
            own[key] = other[key] = " ".join(dict.fromkeys(f"{own[key]} {other[key]}".split()))
    if other.get("name") == theirs.id and base is ours:
        del other["name"]
    merged = judge.fields(was, own, other)
    if merged != fields_of(ours.metadata.block):
        ours.store.edit("langs", parse_langs)[ours.id] = block_of(ours.id, merged)
    judge.report(f"the language {ours.id}")


def _take_romanization(base: Language, ours: Language, theirs: Language, judge: Judge) -> None:
    """Copy a romanization that they began to use, and use it too if ours reads alike with it."""
    was, own, name = (each.metadata.get("rom") for each in (base, ours, theirs))
    if not name or name in (was, own) or theirs.romanization == ours.romanization:
        return
    copy, read = own_romanization(ours.corpus, theirs.corpus, name), theirs.orthography.read
    if own == was and all(read(form) == ours.orthography.read(form) for form in stored_forms(ours)):
        ours.metadata["rom"] = copy
        judge.notes.append((TAKEN, f"took the romanization '{copy}'"))
    else:
        message = f"they use the romanization '{copy}' now; it is copied, but ours stays in use"
        judge.notes.append((CONFLICTING, message))
    judge.report(f"the language {ours.id}")


def _take_keystrokes(base: Language, ours: Language, theirs: Language, judge: Judge) -> None:
    """Add the keys that they added, where that changes how nothing of ours reads."""
    own, name = ours.romanization, ours.metadata.get("rom")
    new = {
        k: v
        for k, v in theirs.romanization.items()
        if v not in (own.get(k), base.romanization.get(k))
    }
    if not (name and new):
        return
    sharing = (each for each in ours.corpus.values() if each.romanization is own)
    stored = " ".join(form for each in sharing for form in stored_forms(each))
    if free := {key: value for key, value in new.items() if key not in own and key not in stored}:
        ours.corpus.roms.extend(name, free)
    for key in (key for key in new if key not in free):
        judge.notes.append(
            (KEPT, f"left out their key {key} for '{new[key]}', which is in use here")
        )
    judge.report(f"the romanization {name}")


def own_romanization(corpus: Corpus, other: Corpus, name: str) -> str:
    """Return our name for the other corpus's romanization, copying it if we lack it."""
    names = sorted(corpus.roms, key=lambda each: each != name)
    same = next((each for each in names if corpus.roms[each] == other.roms[name]), None)
    if same is None:
        same = free_name(corpus.roms, name.removesuffix(".rom"))
        corpus.store.write(f"roms/{same}", other.store.read(other.roms.item(name) or ""))
    return same
