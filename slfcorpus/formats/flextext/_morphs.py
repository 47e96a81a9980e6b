"""What FieldWorks needs of a morph to find it in its lexicon: a type and a lexeme form."""

from slfcorpus.formats.flextext import boundaries
from slfcorpus.formats.flextext.morph_types import MARKS, Marks
from slfcorpus.formats.flextext.names import OWN, WRITING_SYSTEM
from slfcorpus.interlinear import leipzig
from slfcorpus.interlinear.model import TYPE, Items, Word

LEMMA, HOMOGRAPH = "lemma", "hn"
# The lexeme form and homograph number that the LIFT export gives a morph which names none
LINKED_FORM, LINKED_NUMBER = OWN + ".cf", OWN + ".hn"
STEM = "stem"
# FLEx wants a language on every item, and this is the one that every project has.
ANALYSIS = "en"


def writing_system(language: str | None, items: Items) -> str:
    """Return the writing system of a text, given its items."""
    return items.get(WRITING_SYSTEM) or (language or "und").strip("_").replace("_", "-")


def type_by_marks(marks: Marks) -> str:
    left, right = marks.left.replace("*", ""), marks.right
    if left and right:
        return {"=": "simulfix", "~": "suprafix"}.get(left, "infix")
    if left:
        return "enclitic" if "=" in left else "suffix"
    if right:
        return "proclitic" if "=" in right else "prefix"
    return "bound stem" if marks.left else STEM


def decorated(form: str, type: str) -> str:
    """Return a form with just the marks that FieldWorks gives its type."""
    return MARKS.get(type, Marks()).around(boundaries.split_marks(form)[0])


def types_of(word: Word) -> list[str]:
    """Return FieldWorks' type for each morph: its own, or else the one that its marks show.

    The others are guessed from their places around the likely root, unless one is a stated stem.
    """
    types, untyped = [], []
    for index, morph in enumerate(word.morphs):
        own, marks = morph.items.get(TYPE) or "", boundaries.split_marks(morph.form)[1]
        marks = marks if any(marks) else boundaries.marks_of(morph)
        types.append(own if own in MARKS else type_by_marks(marks))
        untyped += [index] * (types[-1] == STEM != own)
    if not untyped or any(morph.items.get(TYPE) == STEM for morph in word.morphs):
        return types
    edges = leipzig.boundaries(word.layout, len(word.morphs))
    hosts = [index for index, (before, _) in enumerate(edges) if not before.endswith("<")] or [0]
    roots = [index for index in hosts if types[index].endswith((STEM, "root"))] or hosts
    root = roots[leipzig.likely_root([word.morphs[index] for index in roots])]
    for index in untyped:
        before, after = edges[index]
        if index not in hosts:
            types[index] = "infix"
        elif index < root:
            types[index] = type_by_marks(Marks(right=after or "-"))
        elif index > root:
            types[index] = type_by_marks(Marks(left=before or "-"))
    return types
