"""A row of the examples as a phrase."""

import re
from collections.abc import Mapping

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats.cldf import terms
from slfcorpus.formats.cldf.cells import exact_words
from slfcorpus.formats.cldf.tables import Row, Table
from slfcorpus.formats.cldf.words import Reading, close_up, read_words
from slfcorpus.interlinear import keys, model
from slfcorpus.interlinear.model import Items, Phrase

_SECONDS = re.compile(r"(?:(?:(\d{1,3}):)?(\d{1,2}):)?(\d{1,9}(?:[.,]\d+)?(?:[eE][+-]?0?\d)?)")
# The keys under which a list is kept whole: those that scription gives such lines.
_VERBATIM = {"gloss": "gl", "partOfSpeech": "pos"}


def items_of(table: Table, values: Mapping[str, str], types: Mapping[str, str]) -> Items:
    """Return an item for each value, with the type that `types` gives or else its column's name."""
    items = Items()
    for role, value in values.items():
        if role.startswith(terms.ITEM):
            type, lang = keys.type_and_lang(role.removeprefix(terms.ITEM))
            items.add(type, value.strip(), lang)
        # An export that has a column for the labels has made its IDs up.
        elif role != "id" or terms.ITEM + model.REFERENCE not in table.columns:
            items.add(types.get(role) or table.name(role), value.strip())
    return items


class Phrases:
    """Reads the rows of one table. `tags` gives the translations' languages by their IDs."""

    def __init__(self, table: Table, tags: Mapping[str, str]) -> None:
        self._table, self._tags, self._report = table, tags, table.source.report
        lists = [role for role in ("analyzedWord", *terms.TIERS) if role in table.columns]
        self._separators = {role: self._separator(role) for role in lists}

    def _separator(self, role: str) -> str | None:
        """Return a list column's separator: the declared one, or a tab if only that occurs.

        None stands for spaces.
        """
        declared = self._table.columns[role].separator
        values = "\n".join(row.values.get(role, "") for row in self._table.rows)
        return next((each for each in (declared, "\t", "\\t") if each and each in values), declared)

    def translation(self, values: dict[str, str]) -> Items:
        """Remove the translation from a row's values, and return it as items."""
        if "translatedText" not in values:
            return Items()
        lang = values.pop("metaLanguageReference", "").strip()
        text = values.pop("translatedText").strip()
        return Items([model.Item(model.GLOSS, text, self._tags.get(lang, lang))])

    def phrase(self, row: Row, punctuation: Punctuation) -> Phrase:
        values = dict(row.values)
        phrase = Phrase(items=self.translation(values))
        self._read_words(phrase, values, row.line, punctuation)
        phrase.start = self._time(values, terms.START, row.line)
        phrase.end = self._time(values, terms.END, row.line)
        if phrase.start is not None and phrase.end is not None and phrase.end < phrase.start:
            message = "the example ends before it starts; its end is kept as text"
            self._report("cldf-time", message, row.line, "Correct the times.")
            phrase.end, values[terms.END] = None, row.values[terms.END]
        phrase.items += items_of(self._table, values, terms.PHRASE_ITEMS)
        return phrase

    def _time(self, values: dict[str, str], role: str, line: int) -> float | None:
        if role not in values:
            return None
        if not (match := _SECONDS.fullmatch(values[role].strip())):
            message = f"'{values[role]}' in {self._table.name(role)} is not a time; kept as text"
            self._report("cldf-time", message, line, "Write seconds, as in 83.25 or 1:23.25.")
            return None
        del values[role]
        hours, minutes, seconds = (float(each.replace(",", ".")) for each in match.groups("0"))
        return round(hours * 3600 + minutes * 60 + seconds, 9)

    def _lists(self, values: Mapping[str, str], text: str) -> dict[str, list[str]]:
        """Split each value into a list of cells.

        Spaces beside morph boundaries are removed if only that makes the lists equally long.
        """
        # One table may have tabs in some rows and `\t` in others. In a gloss alone, `\t` may be
        # the Leipzig backslash.
        is_spelled = "\\t" in values.get("analyzedWord", "") and " " in text
        lists = {role: self._list(role, value, is_spelled) for role, value in values.items()}
        if len(set(map(len, lists.values()))) < 2:
            return lists
        closed = {role: self._list(role, close_up(v), is_spelled) for role, v in values.items()}
        return closed if len(set(map(len, closed.values()))) == 1 else lists

    def _list(self, role: str, value: str, is_spelled: bool) -> list[str]:
        nulls, separator = self._table.columns[role].nulls, self._separators[role]
        if separator and separator not in value:
            if "\t" in value:
                separator = "\t"
            elif is_spelled:
                separator = "\\t"
        cells = (" ".join(cell.split()) for cell in value.split(separator))
        return ["" if cell in nulls else cell for cell in cells]

    def _read_words(
        self, phrase: Phrase, values: dict[str, str], line: int, punctuation: Punctuation
    ) -> None:
        text = " ".join(values.pop("primaryText", "").split())
        tiers = self._lists({r: values.pop(r) for r in self._separators if r in values}, text)
        cells = tiers.pop("analyzedWord", [])
        by_word = values.pop("lgrConformance", "").strip() == "WORD_ALIGNED"
        if terms.EXACT in values:
            if (words := exact_words(values[terms.EXACT], text, cells, tiers)) is not None:
                phrase.words = words
                del values[terms.EXACT]
                return
            message = "Exact_Words no longer agrees with this row, and is kept only as text"
            self._report("cldf-exact", message, line, "Empty that cell when you edit a row.")
        reading = read_words(text, cells, tiers, punctuation)
        phrase.words = reading.words
        if not reading.has_text:
            phrase.items.add(model.TRANSCRIPT, text)
        for role in reading.misfits:
            plain = all(cell and " " not in cell for cell in tiers[role])
            kept = (" " if plain else "\t").join(tiers[role])
            phrase.items.add(_VERBATIM.get(role) or self._table.name(role), kept)
            count = len(cells or text.split())
            message = f"{self._table.name(role)} has {len(tiers[role])} values for {count} words"
            remedy = "It is kept whole; give it one value for each word."
            self._report("cldf-words", message, line, remedy)
        self._report_faults(reading, line, by_word)

    def _report_faults(self, reading: Reading, line: int, by_word: bool) -> None:
        if not reading.has_text:
            message = "the analysed words are not those of the text, which is kept as 'trs'"
            self._report("cldf-text", message, line, severity="note")
        for cell, gloss in () if by_word else reading.unpaired:
            message = f"'{cell}' and '{gloss}' differ in their number of morphemes"
            remedy = "The gloss is kept as the whole word's; match their hyphens."
            self._report("cldf-morphs", message, line, remedy)
