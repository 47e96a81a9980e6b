"""The marks on morphs, `-ka` and `ni=`, to a word's layout and back."""

import re
from collections.abc import Sequence

from slfcorpus.formats.flextext.morph_types import MARKS, Marks
from slfcorpus.interlinear.leipzig import hyphenated, likely_root
from slfcorpus.interlinear.model import GLOSS, TYPE, Item, Items, Morph, Word

# The marks of a form, where they are not those of its type, and the marks of a gloss.
FORM_MARKS, GLOSS_MARKS = "flex.marks", "flex.gmarks"

_SIGNS = "-‐=~"
_BRACKETS = Marks("<", ">")
_ADDITIONS = ("glsPrepend", "glsAppend")


def split_marks(written: str) -> tuple[str, Marks]:
    """A form without its marks, and the marks. One that is nothing but marks stays whole."""
    if re.fullmatch(r"<[^<>]+>", written) and written[1:-1].strip():
        return written[1:-1].strip(), _BRACKETS
    rest = written.lstrip(_SIGNS + "* ")
    form = rest.rstrip(_SIGNS + " ")
    if not form:
        return written, Marks()
    return form, Marks(written[: -len(rest)].replace(" ", ""), rest[len(form) :].replace(" ", ""))


def with_marks(form: str, marks: Marks) -> str:
    """A form with its marks, but no second ones: parts listed by hand often have their own."""
    bare, own = split_marks(form)
    written = Marks(own.left or marks.left, own.right or marks.right).around(bare)
    return written if split_marks(written)[0] == bare else form


def type_marks(morph: Morph) -> Marks:
    return MARKS.get(morph.items.get(TYPE) or "", Marks())


def marks_of(morph: Morph) -> Marks:
    pattern = morph.items.get(FORM_MARKS)
    return Marks.parse(pattern) if pattern else type_marks(morph)


def _additions(items: Items, lang: str) -> Marks:
    """What FLEx shows around the gloss of an irregularly inflected variant."""
    own = [item for item in items if item.lang == lang]
    return Marks(*("".join(i.value for i in own if i.type == type) for type in _ADDITIONS))


def read_glosses(morph: Morph) -> None:
    """Make each gloss what FLEx shows, without the marks that the layout will supply."""
    marks = marks_of(morph)
    for index, (type, written, lang) in enumerate(list(morph.items)):
        if type == GLOSS:
            rest = written.lstrip(marks.left.replace("*", "") + " ")
            gloss = rest.rstrip(marks.right + " ") or written
            morph.items[index] = Item(type, _additions(morph.items, lang).around(gloss), lang)
            if gloss != written:
                found = Marks(written[: -len(rest)], rest[len(gloss) :])
                morph.items.add(GLOSS_MARKS, found.around(), lang)


def written_glosses(morph: Morph, marked: bool) -> Items:
    """Return the morph's items with its glosses as FLEx wrote them, undoing `read_glosses`."""
    items, corrected = Items(), set()
    for type, value, lang in morph.items:
        if type == GLOSS:
            added = _additions(morph.items, lang)
            gloss = value.removeprefix(added.left).removesuffix(added.right)
            if gloss and added.around(gloss) == value:
                value = gloss
            else:
                corrected.add(lang)
            if marked:
                value = Marks.parse(morph.items.get(GLOSS_MARKS, lang) or "").around(value)
        items.add(type, value, lang)
    return Items(i for i in items if i.type not in _ADDITIONS or i.lang not in corrected)


def read_layout(form: str, morphs: Sequence[Morph], marks: Sequence[Marks]) -> str:
    """How the morphs join, given the marks on each."""
    if len(morphs) < 2:
        return ""
    slots = {index: str(index + 1) for index in range(len(morphs))}
    for index, morph in enumerate(morphs):
        if marks[index] == _BRACKETS or morph.items.get(TYPE) in ("infix", "infixing interfix"):
            _place_infix(index, form.lower(), morphs, marks, slots)
    layout, previous = "", None
    for index, slot in slots.items():
        if previous is not None and not layout.endswith(">") and not slot.startswith("<"):
            facing = marks[previous].right + marks[index].left
            if not facing and "clitic" in (morphs[i].items.get(TYPE) for i in (previous, index)):
                facing = "="
            layout += next((sign for sign in "=~" if sign in facing), "-")
        layout, previous = layout + slot, index
    return layout


def _place_infix(
    index: int, word: str, morphs: Sequence[Morph], marks: Sequence[Marks], slots: dict[int, str]
) -> None:
    """Put an infix's slot within its host's, at the place where the word has it."""
    infix, number = morphs[index].form.lower(), index + 1
    if slots.get(index) != str(number):
        return
    for host in (index + 1, index - 1):
        if slots.get(host) == str(host + 1):
            form = morphs[host].form
            for cut in range(1, len(form)):
                if f"{form[:cut].lower()}{infix}{form[cut:].lower()}" in word:
                    slots[host] = f"{host + 1}:{cut}<{number}>{host + 1}"
                    del slots[index]
                    return
    enclosed = 0 < index < len(morphs) - 1 and not marks[index - 1].right + marks[index + 1].left
    if enclosed or marks[index] == _BRACKETS:
        slots[index] = f"<{number}>"


def usual_layout(word: Word) -> str:
    return word.layout or hyphenated(len(word.morphs))


def written_marks(word: Word, signs: str) -> list[Marks]:
    """Each morph's marks. With no types to go by, `signs` go on the side away from the root."""
    marks = [marks_of(morph) for morph in word.morphs]
    between = re.split(r"\d+", usual_layout(word).partition(" ")[0])[1:-1]
    if len(between) != len(marks) - 1 or any(
        morph.items.get(TYPE) or morph.items.get(FORM_MARKS) for morph in word.morphs
    ):
        return marks
    root = likely_root(word.morphs)
    for index, sign in enumerate(between):
        if len(sign) == 1 and sign in signs:
            if index < root:
                marks[index] = Marks(right=sign)
            else:
                marks[index + 1] = Marks(left=sign)
    return marks
