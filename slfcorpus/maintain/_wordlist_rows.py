"""Which entry each row of a word list is about."""

from collections import Counter
from collections.abc import Sequence

from slfcorpus.corpus.language import Language
from slfcorpus.interlinear.dictionary._said import meanings
from slfcorpus.interlinear.dictionary.model import split_marks
from slfcorpus.interlinear.dictionary.placing import Places, _other_side
from slfcorpus.interlinear.model import CATEGORY
from slfcorpus.maintain.spelling import split_designator

Values = dict[str, str]


def meet_rows(language: Language, rows: Sequence[Values], by_id: bool) -> list[str | None]:
    """Return for each row, in stored values, the ID of its entry; None if it is a new homograph.

    A row meets the entry with its form, with or without an affix's marks, and its meaning. Failing
    that, it is the entry of its name: always if the table is `by_id`, as an export is, and
    otherwise only if that could not be a homograph.
    """
    places, named = Places(language), Counter(row["id"] for row in rows)
    table, read = places.table, places.orthography.read

    def fitting(row: Values, wanted: frozenset[str]) -> list[str]:
        headword = read(row["id"])
        forms = dict.fromkeys([headword, split_marks(headword)[1]])
        found = (name for form in forms for name in places._meaning(form, wanted))
        return sorted(
            (
                name
                for name in found
                if name not in taken and not _other_side(headword, table[name])
                if name == row["id"] or not ((by_id and name in named) or table[name].get("cf"))
            ),
            key=lambda name: (
                bool(row.get(CATEGORY)) and table[name].get(CATEGORY) != row[CATEGORY],
                bool(table[name].get("pp")) != bool(row.get("pp")),
            ),
        )

    names = [row["id"] if split_designator(row["id"])[1] or row.get("of") else "" for row in rows]
    taken = set(names)
    for position, row in enumerate(rows):
        wanted = meanings(row.items())
        if not names[position] and wanted and (found := fitting(row, wanted)):
            names[position] = found[0]
            taken.add(found[0])
    met: list[str | None] = []
    for row, name in zip(rows, names, strict=True):
        own, form = row["id"], read(row["id"])
        has_homographs = len(places.names.get(form, ())) > 1 and not by_id
        differs = meanings(row.items()) and meanings(table.get(own, ()))
        if not name and own not in taken and not (has_homographs and differs):
            is_bare = own not in table and not by_id and not meanings(row.items())
            bare = places.names.get(split_marks(form)[1], []) if is_bare else []
            name = bare[0] if len(bare) == 1 and not _other_side(form, table[bare[0]]) else own
            taken.add(name)
        met.append(name or None)
    return met
