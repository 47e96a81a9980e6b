"""Which entry each row of a word list is about."""

from collections.abc import Sequence

from slfcorpus.corpus.language import Language
from slfcorpus.interlinear._placing import Placing, other_side
from slfcorpus.interlinear.dictionary._said import meanings
from slfcorpus.interlinear.dictionary.model import split_marks
from slfcorpus.interlinear.leipzig import _TYPE_BY_MARKS
from slfcorpus.interlinear.model import TYPE
from slfcorpus.maintain.spelling import split_designator
from slfcorpus.store.blocks import Block

Values = dict[str, str]


def meet_rows(language: Language, rows: Sequence[Values], by_id: bool) -> list[str | None]:
    """Return for each row, in stored values, the ID of its entry; None if it is a new homograph.

    A row meets the entry with its form, with or without an affix's marks, and its meaning. Failing
    that, it is the entry of its name: always if the table is `by_id`, as an export is, and
    otherwise only if that could not be a homograph. An affix's row is changed to have the form
    without its marks, and the type that they give.
    """
    places, named = Placing(language), {row["id"] for row in rows}
    table, headwords = places.table, [places.orthography.read(row["id"]) for row in rows]

    def fitting(row: Values, headword: str) -> str | None:
        forms = dict.fromkeys([headword, split_marks(headword)[1]])
        found = (
            name
            for form in forms
            for name in places.alike(form, row, headword)
            if name not in taken
            if name == row["id"] or not ((by_id and name in named) or table[name].get("cf"))
        )
        return next(found, None)

    names = [row["id"] if split_designator(row["id"])[1] or row.get("of") else None for row in rows]
    taken = set(names)
    for position, row in enumerate(rows):
        if not names[position] and meanings(row.items()):
            names[position] = fitting(row, headwords[position])
            taken.add(names[position])
    for position, (row, headword) in enumerate(zip(rows, headwords, strict=True)):
        before, form, after = split_marks(headword)
        type = _TYPE_BY_MARKS.get((before, after))
        is_affix = type and row["id"] not in table and (names[position] or not by_id)
        if is_affix and not split_designator(row["id"])[1]:
            row["id"] = places.plain(form)
        others = places.names.get(form if is_affix else headword, [])
        if is_affix and len(typed := [n for n in others if table[n].get(TYPE) == type]) == 1:
            own, others = typed[0], typed
        else:
            own = row["id"]
        block = table.get(own, Block())
        is_other = not by_id and (len(others) > 1 or (is_affix and block.get(TYPE) != type))
        is_other = is_other and all([meanings(row.items()), meanings(block)])
        if not (names[position] or own in taken or is_other or other_side(headword, block)):
            names[position] = own
            taken.add(own)
        if type and is_affix and not row.get(TYPE):
            row[TYPE] = table.get(names[position] or "", Block()).get(TYPE) or type
    return names
