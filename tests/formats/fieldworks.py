"""A model of what FieldWorks does with a LIFT file and then a flextext file.

It follows a reading of `BIRDInterlinearImporter.cs` and `LiftMerger.cs`, for a new project.
Whatever would stop the import is a failed assertion.
"""

import uuid
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

MARKS = {"prefix": "_-", "suffix": "-_", "infix": "-_-", "proclitic": "_=", "enclitic": "=_"}
MARKS |= {"simulfix": "=_=", "suprafix": "~_~", "bound stem": "*_", "bound root": "*_"}
MARKS |= {"prefixing interfix": "_-", "suffixing interfix": "-_", "infixing interfix": "-_-"}
KNOWN = {
    "interlinear-text": "title title-abbreviation source comment text-is-translation genre "
    "notebook-record date-created date-modified",
    "phrase": "txt gls lit note segnum reference-label",
    "word": "txt punct gls pos",
    "morph": "txt cf hn gls msa variantTypes glsPrepend glsAppend",
}


class Lexeme(NamedTuple):
    type: str
    number: str
    senses: list  # of (glosses by language, category)


def lexicon(file):
    """Return a LIFT file's entries by their writing systems and marked lexeme forms."""
    found = {}
    for entry in ElementTree.parse(file).iterfind("entry") if file else ():
        trait = entry.find("trait[@name='morph-type']")
        senses = [
            (
                glosses_of(sense),
                next((each.get("value") for each in sense.iterfind("grammatical-info")), None),
            )
            for sense in entry.iterfind("sense")
        ]
        for form in entry.iterfind("lexical-unit/form"):
            bare = text_of(form).lstrip("-=~*").rstrip("-=~") or text_of(form)
            by_marks = (t for t, m in MARKS.items() if m.replace("_", bare) == text_of(form))
            type = next(by_marks, "stem") if trait is None else trait.get("value")
            key = form.get("lang"), MARKS.get(type, "_").replace("_", bare)
            found.setdefault(key, []).append(Lexeme(type, entry.get("order", "0"), senses))
    return found


def glosses_of(sense):
    found = {}
    for gloss in sense.iterfind("gloss"):
        found.setdefault(gloss.get("lang"), []).append(text_of(gloss))
    return {lang: "; ".join(glosses) for lang, glosses in found.items()}


def text_of(form):
    return "".join(form.find("text").itertext())


def last_items(element):
    return {item.get("type"): (item.get("lang"), item.text) for item in element.iterfind("item")}


def sense_of(morph, lexemes):
    """Return the entry, the glosses and the category that a morph gets; None without an entry."""
    items = last_items(morph)
    entries = lexemes.get(items.get("cf"), [])
    number = items["hn"][1] if "hn" in items else "0"
    entries = [each for each in entries if each.number == number] or entries
    lang, gloss = items.get("gls", (None, None))
    senses = [(e, *sense) for e in entries for sense in e.senses if sense[0].get(lang, 0) == gloss]
    senses = [each for each in senses if each[2] == items.get("msa", [0, 0])[1]] or senses
    return senses[0] if senses else (entries[0], {}, None) if entries else None


def accept(file):
    """Check what the importer takes for granted, and return the file's root."""
    root = ElementTree.parse(file).getroot()
    for text in root:
        declared = {each.get("lang") for each in text.iterfind("languages/language")}
        assert text.find("languages/language[@vernacular='true']") is not None
        assert {item.get("lang") for item in text.iter("item")} <= declared
        for tag, known in KNOWN.items():
            types = {item.get("type") for e in text.iter(tag) for item in e.iterfind("item")}
            assert types <= set(known.split())
        for tag in ("interlinear-text", "phrase", "word", "media"):
            for each in text.iter(tag):
                assert "guid" not in each.attrib or uuid.UUID(each.get("guid"))
        recordings = {None, *(each.get("guid") for each in text.iter("media"))}
        assert {phrase.get("media-file") for phrase in text.iter("phrase")} <= recordings
        assert all(last_items(word).keys() & {"txt", "punct"} for word in text.iter("word"))
        assert all("txt" in last_items(morph) for morph in text.iter("morph"))
    return root


def morphs_taken(word):
    """A new word gets an analysis, and so its morphs, only through a gloss that is no guess."""
    morphs = word.find("morphemes")
    if morphs is None or morphs.get("analysisStatus", "humanApproved") != "humanApproved":
        return []
    return list(morphs) if "gls" in last_items(word) else []


def round_trip(flextext, lift):
    """Return a text as FieldWorks would export it again, with nothing but what it has stored."""
    lexemes, root = lexicon(lift), accept(flextext)

    def add(parent, type, lang, value):
        SubElement(parent, "item", type=type, lang=lang).text = value

    for number, phrase in enumerate(root.iter("phrase"), 1):
        phrase.set("guid", phrase.get("guid", str(uuid.UUID(int=number))))
        phrase[:] = [e for e in phrase if e.get("type") not in ("segnum", "reference-label")]
        add(phrase, "segnum", "en", str(number))
        line = phrase.find("item[@type='txt']")
        if line is not None and line.text[-1] not in ".?!":
            line.text += "§"
            add(SubElement(phrase.find("words"), "word"), "punct", line.get("lang"), "§")
    for word in root.iter("word"):
        stored = Element("morphemes")
        for morph in morphs_taken(word):
            items, (entry, glosses, category) = last_items(morph), sense_of(morph, lexemes)
            type = morph.get("type")
            written = SubElement(stored, "morph", type=type)
            ws, form = items["txt"]
            add(written, "txt", ws, MARKS.get(type, "_").replace("_", form.strip("-=~*")))
            add(written, "cf", *items["cf"])
            if len(lexemes[items["cf"]]) > 1:
                add(written, "hn", "en", str(lexemes[items["cf"]].index(entry) + 1))
            for lang, gloss in glosses.items():
                add(written, "gls", lang, gloss)
            add(written, "msa", "en", category or "<Not Sure>")
        word[:] = word.findall("item") + ([stored] if len(stored) else [])
    return ElementTree.tostring(root, encoding="unicode")
