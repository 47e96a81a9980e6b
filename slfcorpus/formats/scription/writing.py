"""Writing a text as scription, with every line coded and the words in columns."""

import re

from slfcorpus.formats.scription import lines as coded
from slfcorpus.formats.scription.header import write_header
from slfcorpus.formats.scription.lines import RECORD
from slfcorpus.formats.scription.words import ITEM_TYPES, grouped
from slfcorpus.interlinear._edge_marks import OPENING
from slfcorpus.interlinear._judgements import leading_mark
from slfcorpus.interlinear.leipzig import NO_GLOSS, beside_the_line, gloss_line, segmented
from slfcorpus.interlinear.model import Item, Items, Phrase, Text, Word
from slfcorpus.width import display_width, pad

_CODES = {type: code for code, type in coded.TYPES.items()}
_ORDER = ["#", "sp", "trs", "txn", "phon", "w", *coded.ALIGNED, "lit", "tln", "n", "s", "t"]
_LEVELS = set(ITEM_TYPES.values())

Name = tuple[str, str]


def write(text: Text, left_out: set[str]) -> str:
    left_out.update(text.media)
    usual = text.items.get(RECORD)
    blocks = [_utterance(phrase, usual, left_out) for phrase in text.phrases]
    if blocks[:1] == ["\\txn"]:
        # An empty first utterance would be taken for a schema.
        blocks.insert(0, "\\txn")
    header = write_header(Items(item for item in text.items if item.type != RECORD))
    return header + "\n\n".join(blocks) + "\n"


def _utterance(phrase: Phrase, usual: str | None, left_out: set[str]) -> str:
    names = [name.partition("-")[::2] for name in (phrase.items.get(RECORD) or usual or "").split()]
    morph_lang = next((lang for code, lang in names if code == "m"), None)
    columns = [
        w for w in phrase.words if not w.is_punctuation or any(i.type in _LEVELS for i in w.local)
    ]
    rows = _rows(columns, morph_lang, bool(names))
    surface = next((name for name in names if name[0] in coded.SURFACE), None)
    if surface is None and not (names and rows):
        surface = ("w" if phrase.items.get("txn", "") else "txn", "")
    lines: list[tuple[Name, str]] = []
    if surface and phrase.words:
        pairs = zip(phrase.words, phrase.spacing, strict=True)
        lines.append((surface, "".join(" " * space + grouped(word.form) for word, space in pairs)))
    elif rows:
        _attach_punctuation(phrase, columns, next(iter(rows.values())))
    widths = [max(map(display_width, column)) for column in zip(*rows.values(), strict=True)]
    lines += [(name, " ".join(map(pad, cells, widths))) for name, cells in rows.items()]
    for type, value, lang in phrase.items:
        code = _CODES.get(type, type.removeprefix("code."))
        if code == "#" or coded.CODE.fullmatch(code + f"-{lang}" * bool(lang)):
            lines += [((code, lang), " ".join(value.split()))] * (type != RECORD)
        elif not type.startswith(coded.EMPHASIZED):
            left_out.add(f"'{type}'")
    if phrase.start is not None and phrase.end is not None:
        lines.append((("t", ""), f"{phrase.start:.3f}-{phrase.end:.3f}"))
    codes = {code for (code, _), _ in lines}
    if "m" in codes and "gl" not in codes and (("gl", "") in names or not names):
        lines.append((("gl", ""), ""))
    _note_losses(phrase, left_out)
    lines.sort(key=lambda line: _ORDER.index(line[0][0]) if line[0][0] in _ORDER else len(_ORDER))
    labels = ["\\" + code + f"-{lang}" * bool(lang) for (code, lang), _ in lines]
    margin = max(map(len, labels), default=0)
    written = [
        f"# {value}" if name[0] == "#" else f"{label:{margin}} {_emphasized(phrase, name, value)}"
        for label, (name, value) in zip(labels, lines, strict=True)
    ]
    return "\n".join(line.rstrip() for line in written) or "\\txn"


def _attach_punctuation(phrase: Phrase, columns: list[Word], cells: list[str]) -> None:
    """Add punctuation to the cells of the morphs' line, for a sentence with no line of words."""
    index, spaces, opened = -1, [*phrase.spacing, True], [""] * len(cells)
    for place, word in enumerate(phrase.words):
        is_opening = not (word.form.strip(OPENING) or spaces[place + 1]) and (
            spaces[place] or not place
        )
        if index + 1 < len(columns) and word is columns[index + 1]:
            index += 1
        elif index + 1 < len(columns) and (is_opening or index < 0):
            if is_opening or word.form == leading_mark(phrase.text):
                opened[index + 1] += word.form
        else:
            cells[index] += word.form
    cells[:] = map(str.__add__, opened, cells)


def _emphasized(phrase: Phrase, name: Name, value: str) -> str:
    """The line with the source's asterisks, as long as it has not changed since."""
    starred = phrase.items.get(coded.EMPHASIZED + name[0], name[1])
    readings = (coded.without_emphasis, coded._without_paired_stars)
    is_same = starred and any(read(starred).split() == value.split() for read in readings)
    return starred if starred and is_same else value


def _rows(words: list[Word], morph_lang: str | None, recorded: bool) -> dict[Name, list[str]]:
    found = [
        i
        for w in words
        for items in (*(m.items for m in w.morphs), w.items, w.local)
        for i in items
    ]
    langs = dict.fromkeys((item.type, item.lang) for item in found)
    names = [
        (code, lang) for code in coded.ALIGNED for type, lang in langs if type == ITEM_TYPES[code]
    ]
    glossed = any(code == "gl" for code, _ in names) and not recorded
    if words and (morph_lang is not None or glossed or any(word.morphs for word in words)):
        names.insert(0, ("m", morph_lang or ""))
    rows = {name: [grouped(_cell(word, *name, morph_lang)) for word in words] for name in names}
    # Where words have their main glosses in different languages, no one language's line has them.
    tags = Items(Item(code, lang, lang) for code, lang in names if code == "gl")
    if len(tags) > 1:
        glosses = [grouped(_cell(word, "gl", None)) for word in words]
        rows |= {("gl", ""): glosses} if rows["gl", tags.get("gl") or ""] != glosses else {}
    return rows


def _cell(word: Word, code: str, lang: str | None, morph_lang: str | None = None) -> str:
    type = ITEM_TYPES[code]
    # The occurrence's own cell may only hold the word's place, as `~` does.
    own = word.local.get(type, lang)
    if code != "m":
        value = gloss_line(word, type, lang) or own
    elif word.morphs and lang == (morph_lang or ""):
        value = segmented(word) or own
    else:
        value = own or segmented(word) or word.form
    if not value and code == "gl":
        value = re.sub(r"[^-=~<>]+", NO_GLOSS, segmented(word) or word.form)
    return " ".join((value or "").split()) or NO_GLOSS


def _note_losses(phrase: Phrase, left_out: set[str]) -> None:
    left_out.update(f"'{span.type}' spans" for span in phrase.spans)
    if (phrase.start is None) != (phrase.end is None):
        left_out.add("times that lack a start or an end")
    for word in phrase.words:
        if word.start is not None or word.end is not None:
            left_out.add("the times of words")
        left_out.update(beside_the_line(word))
        for items in (word.items, word.local, *(morph.items for morph in word.morphs)):
            left_out.update(
                f"'{i.type}' of words or morphs" for i in items if i.type not in _LEVELS
            )
