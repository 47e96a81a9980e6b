"""Changing what a document says of the whole text: its metadata and its recordings."""

from collections import Counter
from pathlib import PurePosixPath
from xml.etree.ElementTree import Element

from slfcorpus.formats.eaf._restoring.elements import header_of, insert, properties, set_property
from slfcorpus.formats.eaf._restoring.levels import OUTER, SENTENCE, Levels
from slfcorpus.formats.eaf.header import (
    _ITEM,
    _LETTERS,
    _LICENSE,
    _LINKED,
    _MARKS,
    _ORIGIN,
    _UNESCAPED,
    _descriptor,
    _unescaped,
    linked_files,
)
from slfcorpus.formats.eaf.reading import Reading
from slfcorpus.formats.eaf.roles import Role
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.model import AUTHOR, TITLE, Item, Text


def patch_header(reading: Reading, levels: Levels, text: Text, source: Source) -> None:
    root, old = reading.root, reading.text
    for type, lang in dict.fromkeys((type, lang) for type, _, lang in (*old.items, *text.items)):
        was, now = (
            [i.value for i in t.items if (i.type, i.lang) == (type, lang)] for t in (old, text)
        )
        if sorted(was) == sorted(now) or type == _ORIGIN:
            continue
        name = _ITEM + str(Role(type, lang))
        # What the file gives by its own means is changed there. The rest is in properties.
        given = Counter(was) - Counter(each.text or "" for each in properties(root, name))
        rest = list((Counter(now) - given).elements())
        if type == _LINKED:
            names = {PurePosixPath(each).name for each in given}
            rest = [each for each in rest if PurePosixPath(each).name not in names]
        elif (type, lang) == (AUTHOR, ""):
            root.set("AUTHOR", now[0] if now else "")
            rest = now if now[1:] else []
        for value in (given - Counter(now)).elements():
            if _replace(root, levels, Item(type, value, lang), rest[0] if rest else ""):
                rest = rest[1:]
        set_property(root, name, rest)
    if source.punctuation.marks or source.punctuation.letters:
        for name, signs in ((_MARKS, old.punctuation.marks), (_LETTERS, old.punctuation.letters)):
            set_property(root, name, ["".join(dict.fromkeys(signs))] if signs else [])
    _patch_media(root, old, text, source)
    set_property(root, _UNESCAPED, [paths] if (paths := _unescaped(text)) else [])


def _replace(root: Element, levels: Levels, old: Item, value: str) -> bool:
    """Change a licence, or an annotation such as a title. Return whether there was one."""
    for each in root.iterfind("LICENSE") if old.type == _LICENSE else ():
        if f"{each.get('LICENSE_URL', '')} {each.text or ''}".strip() == old.value:
            each.attrib, each.text = {"LICENSE_URL": ""}, value
            return True
    kinds = (OUTER, SENTENCE) if old.type == TITLE else (OUTER,)
    tiers = (tier for tier, kind in levels.units.items() if kind in kinds)
    return levels.replace((each for tier in tiers for each in tier.annotations), old, value)


def _patch_media(root: Element, old: Text, text: Text, source: Source) -> None:
    header = header_of(root)
    linked = {key: element for element, key, _ in linked_files(root, source) if key}
    for key in ("video", "audio", "pdf"):
        was, now = (t.media[key].pathname if key in t.media else "" for t in (old, text))
        element, origin = linked.get(key), text.items.get(_ORIGIN, key) or ""
        if was == now and origin == (old.items.get(_ORIGIN, key) or ""):
            continue
        new = _descriptor(key, now, origin) if now else None
        if element is header:
            header.set("MEDIA_FILE", "")
            element = None
        if element is None or new is None:
            header[:] = [each for each in header if each is not element]
            if new is not None:
                insert(header, new)
            continue
        is_same = PurePosixPath(was).name == PurePosixPath(now).name
        if is_same and any(name.startswith("RELATIVE_") for name in new.attrib):
            own = ("RELATIVE_", "TIME_ORIGIN")
            kept = {name: value for name, value in element.items() if not name.startswith(own)}
            new.attrib.update(kept)
        element.attrib = new.attrib
