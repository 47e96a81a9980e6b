"""The languages of items, for which the DTD has no attribute.

A level's main language has the plain type, `gls`, and the others say theirs, `gls[es]`. The text's
item `languages` names the main ones, as in `phrase/gls=en morph/gls=en`.
"""

import re
from collections import Counter
from collections.abc import Iterator
from urllib.parse import quote, unquote
from xml.etree.ElementTree import Element

from slfcorpus.formats.flextext.names import LANGUAGES
from slfcorpus.interlinear.model import ENGLISH

_TAGGED = re.compile(r"(?s)(.+)\[([^\[\]]+)\]")
_SETTINGS = re.compile(r"\s*(?:[\w-]+/[^\s=]+=\S+(?:\s+|$))+")


def _items(text: Element) -> Iterator[tuple[str, Element]]:
    for level in text.iter():
        for item in level.findall("item"):
            yield f"{level.tag}/{quote(item.get('type', ''), errors='replace')}", item


def fold(text: Element) -> None:
    """Move each `lang` attribute into the type."""
    counts: dict[str, Counter[str]] = {}
    for place, item in _items(text):
        counts.setdefault(place, Counter())[item.get("lang", "")] += 1
    main = {
        place: max(langs, key=lambda lang: (not lang, lang in ENGLISH, langs[lang]))
        for place, langs in counts.items()
    }
    for place, item in _items(text):
        if (lang := item.attrib.pop("lang", "")) != main[place]:
            item.attrib["type"] += f"[{lang}]"
    if settings := [f"{place}={quote(lang)}" for place, lang in main.items() if lang]:
        record = Element("item", type=LANGUAGES)
        record.text = " ".join(settings)
        text.insert(len(text.findall("item")), record)


def unfold(text: Element) -> None:
    """Undo `fold`."""
    main: dict[str, str] = {}
    for record in text.findall(f"item[@type='{LANGUAGES}']"):
        if _SETTINGS.fullmatch(record.text or ""):
            main.update(each.partition("=")[::2] for each in (record.text or "").split())
            text.remove(record)
    for place, item in _items(text):
        if tagged := _TAGGED.fullmatch(item.get("type", "")):
            item.attrib.update(type=tagged[1], lang=tagged[2])
        elif place in main:
            item.attrib.setdefault("lang", unquote(main[place]))
