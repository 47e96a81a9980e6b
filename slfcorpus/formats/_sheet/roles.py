"""Deciding what each column of a sheet holds, from its heading and its cells."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from difflib import SequenceMatcher

from slfcorpus.errors import FormatError
from slfcorpus.formats._sheet import names
from slfcorpus.formats._sheet.names import GLOSS, HEADWORD, LANGUAGE, MORPHS, SENTENCE, TRANSLATION
from slfcorpus.formats.cldf import codes, terms
from slfcorpus.formats.cldf.alignment import _letters
from slfcorpus.formats.cldf.tables import OTHER, Row, Table
from slfcorpus.formats.cldf.words import close_up
from slfcorpus.formats.eaf._languages import written_in
from slfcorpus.formats.eaf.evidence import is_glossed

GUESS = "sheet-guess"

_LABEL = re.compile(r"\W*(\S*\d\S*)?")
_SENTENCE_END = re.compile(r"[.?!。？！।።][\"'”’»)]*$")
_LONGEST_WORD = 25
_SAMPLE = 100
# Fewer words than these may be in a known language and not show it.
_ENOUGH_WORDS = 30


@dataclass(eq=False)
class _Column:
    """`key` is a column's role in the table as read, and `role` the one that it is to have."""

    key: str
    heading: str
    cells: dict[int, str]
    role: str
    lang: str

    def mostly(self, test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in self.cells.values()) > len(self.cells)

    @property
    def is_numbering(self) -> bool:
        return self.mostly(_LABEL.fullmatch)

    @property
    def is_repetitive(self) -> bool:
        return 0 < 2 * len(set(self.cells.values())) <= len(self.cells)

    @property
    def has_sentences(self) -> bool:
        return self.mostly(_is_sentence)

    @property
    def languages(self) -> list[str]:
        return written_in(list(self.cells.values())[:_SAMPLE])

    def option(self, code: str) -> str:
        setting = f"{code}={self.heading}"
        return f"--code {setting}" if re.fullmatch(r"[\w=.-]+", setting) else f'--code "{setting}"'


def _is_sentence(cell: str) -> bool:
    return len(cell.split()) > 1 or len(cell) > _LONGEST_WORD or bool(_SENTENCE_END.search(cell))


def _shape(cell: str) -> list[int]:
    """The number of morph boundaries in each word."""
    words = close_up(cell.replace("\\t", " ").replace("\t", " ")).split()
    return [len(re.findall("[-=~]", word)) for word in words if any(map(str.isalnum, word))]


def _shapes(first: _Column, second: _Column) -> list[tuple[list[int], list[int]]]:
    rows = first.cells.keys() & second.cells.keys()
    return [(_shape(first.cells[row]), _shape(second.cells[row])) for row in rows]


def _line_up(first: _Column, second: _Column) -> bool:
    shapes = _shapes(first, second)
    return 2 * sum(len(a) == len(b) for a, b in shapes) >= len(shapes)


def with_roles(table: Table, chosen: Collection[str]) -> Table:
    """Return the table with each column under its role. Those `chosen` by the user stay.

    A guess is reported. A table without sentences raises `FormatError`.
    """
    roles = _Roles(table, chosen).decide()
    columns = {roles[key]: column for key, column in table.columns.items()}
    rows = [
        Row(row.line, {roles.get(key, key): cell for key, cell in row.values.items()})
        for row in table.rows
    ]
    return Table(table.source, columns, rows)


class _Roles:
    def __init__(self, table: Table, chosen: Collection[str]) -> None:
        self._table, self._chosen = table, chosen
        self._columns = []
        for key in table.columns:
            heading = table.name(key)
            cells = {row.line: row.values[key].strip() for row in table.rows if key in row.values}
            role, lang = (key, "") if key in chosen else names.meaning(heading)
            self._columns.append(_Column(key, heading, cells, role if cells else "", lang))

    def decide(self) -> dict[str, str]:
        """Return each column's new role by its old one."""
        self._tell_labels()
        words = self._first(SENTENCE) or self._guess_sentences() or self._first(MORPHS)
        if not {SENTENCE, MORPHS} & set(self._chosen):
            self._refuse_word_list(words)
        if words is None:
            message = f"no column holds the sentences; the columns are {codes.listed(self._table)}"
            remedy = "Name it, as in --code txn=COLUMN; likewise m, gl and tln."
            raise FormatError(message, self._table.source.name, 1, remedy)
        self._check_morphs(words)
        self._check_glosses(self._first(MORPHS) or words)
        self._doubt_translation()
        self._doubt_direction(words)
        return self._assigned()

    def _having(self, role: str) -> list[_Column]:
        """The columns that may have a role, the likeliest first."""
        found = [column for column in self._columns if column.role == role and column.cells]
        return sorted(
            found,
            key=lambda c: (
                c.key not in self._chosen,
                c.lang not in ("", "en"),
                names.rank(c.heading),
            ),
        )

    def _first(self, role: str) -> _Column | None:
        return next(iter(self._having(role)), None)

    def _guess(self, column: _Column, what: str, remedy: str) -> None:
        line, sample = next(iter(column.cells.items()))
        message = (
            f"guessed that the column '{column.heading}' holds {what}, such as '{sample[:60]}'"
        )
        self._table.source.report(GUESS, message, line, remedy)

    def _tell_labels(self) -> None:
        """Find a `Sentence` that only numbers the rows, and a `Text` that names their story."""
        for column in self._having(SENTENCE)[::-1]:
            if column.key in self._chosen:
                continue
            has_rival = len(self._having(SENTENCE)) > 1
            is_name = column.is_repetitive or (has_rival and not column.has_sentences)
            if terms.folded(column.heading) == "text" and has_rival and is_name:
                column.role = terms.TEXT_ID
            elif column.is_numbering:
                column.role = ""
        for column in self._having(LANGUAGE):
            if column.key not in self._chosen and column.has_sentences and not column.is_repetitive:
                column.role = ""
        rivals = self._having(SENTENCE)
        if len(rivals) > 1 and rivals[0].key not in self._chosen:
            self._guess(rivals[0], "the sentences", f"If not, give {rivals[1].option('txn')}.")

    def _unknown(self) -> list[_Column]:
        """The columns without a role whose cells could be sentences."""
        unknown = (c for c in self._columns if c.cells and c.role in ("", HEADWORD))
        return [c for c in unknown if c.has_sentences and not (c.is_repetitive or c.is_numbering)]

    def _guess_sentences(self) -> _Column | None:
        """Find the sentences under a heading such as the language's name."""
        analysis = self._first(MORPHS) or self._first(GLOSS)
        translations = self._having(TRANSLATION)
        if not analysis and not translations:
            return self._guess_pair()
        found = self._unknown()
        if analysis or len(translations) > 1:
            named = (c for c in translations if names.names_a_language(c.heading))
            found += [c for c in named if c.lang != "en" and c.key not in self._chosen]
        fitting = [column for column in found if analysis and _line_up(column, analysis)]
        if not (found := fitting if self._first(MORPHS) else fitting or found):
            return None
        found[0].role, found[0].lang = SENTENCE, ""
        remedy = f"Confirm it with {found[0].option('txn')}, or name another column so."
        self._guess(found[0], "the sentences", remedy)
        return found[0]

    def _guess_pair(self) -> _Column | None:
        """Find sentences and translations under headings such as `Response` and `Prompt`."""
        found = self._unknown() + [c for c in self._having("source") if c.has_sentences]
        known = [column for column in found if column.languages]
        if len(found) != 2 or len(known) != 1 or self._first(HEADWORD):
            return None
        translation = known[0]
        words = next(column for column in found if column is not translation)
        words.role, translation.role = SENTENCE, TRANSLATION
        translation.lang = translation.languages[0] if len(translation.languages) == 1 else ""
        remedy = f"Confirm it with {words.option('txn')} {translation.option('tln')}."
        self._guess(words, "the sentences", remedy)
        return words

    def _refuse_word_list(self, words: _Column | None) -> None:
        headword, gloss = self._first(HEADWORD), self._first(GLOSS)
        meaning = gloss or self._first(TRANSLATION)
        if words is None:
            is_list = bool(headword or (meaning and not meaning.has_sentences))
        elif words.has_sentences and headword:
            # A dictionary may have a column of examples.
            is_sparse = 2 * len(words.cells) < len(headword.cells)
            is_list = is_sparse or bool(gloss and not _line_up(gloss, words))
        else:
            rest = (each for each in self._columns if each.role in (MORPHS, TRANSLATION, SENTENCE))
            is_list = not any(each.has_sentences or each.role == MORPHS for each in rest)
        if is_list:
            option = words.option("txn") if words else "--code txn=COLUMN"
            remedy = (
                "Add it with `slf lex import CORPUS FILE`, with the words in a column 'form'. "
                f"To import a column as sentences, give {option}."
            )
            message = "this sheet is a word list, with no sentence to each row"
            raise FormatError(message, self._table.source.name, 1, remedy)

    def _check_morphs(self, words: _Column) -> None:
        """Tell morphs from remarks under a heading such as `Analysis`."""
        morphs = self._first(MORPHS)
        if not morphs or MORPHS in self._chosen or _line_up(words, morphs):
            return
        rows = morphs.cells.keys() & words.cells.keys()
        pairs = ((_letters(words.cells[row]), _letters(morphs.cells[row])) for row in rows)
        if 2 * sum(SequenceMatcher(None, *pair).ratio() > 0.6 for pair in pairs) < len(rows):
            morphs.role = ""
            self._guess(morphs, "no morphs", f"If it does, give {morphs.option('m')}.")

    def _check_glosses(self, words: _Column) -> None:
        free = self._first(TRANSLATION)
        is_open = not (self._first(GLOSS) or TRANSLATION in self._chosen)
        if is_open and free and free.mostly(is_glossed) and _line_up(words, free):
            free.role = GLOSS
            self._guess(free, "glosses", f"If it translates freely, give {free.option('tln')}.")
        if not (gloss := self._first(GLOSS)):
            return
        if not (_line_up(words, gloss) or GLOSS in self._chosen or self._first(TRANSLATION)):
            gloss.role = TRANSLATION
            remedy = f"If it glosses word by word, give {gloss.option('gl')}."
            self._guess(gloss, "translations", remedy)
        elif words.role == SENTENCE and SENTENCE not in self._chosen:
            # In a paper's examples, the sentence itself is divided into morphs.
            divided = [a == b for a, b in _shapes(words, gloss) if any(b)]
            if 2 * sum(divided) > len(divided):
                for column in self._having(SENTENCE):
                    column.role = ""
                words.role = MORPHS

    def _doubt_translation(self) -> None:
        """Warn of a column that may be the translation. It keeps its name, which is never wrong."""
        if not self._first(TRANSLATION) and (unknown := self._unknown()):
            message = f"no column is known to hold translations; '{unknown[0].heading}' may"
            remedy = f"If it does, import again with --replace {unknown[0].option('tln')}."
            self._table.source.report("sheet-translation", message, 1, remedy)

    def _doubt_direction(self, words: _Column) -> None:
        """Warn if the sentences are prompts, and their translations the speaker's answers."""
        translation = self._first(TRANSLATION)
        if not translation or words.key in self._chosen or translation.languages:
            return
        is_long = len(" ".join(translation.cells.values()).split()) >= _ENOUGH_WORDS
        is_analysed = self._first(GLOSS) and words.role == MORPHS
        if not is_analysed and ("en" in words.languages or (words.languages and is_long)):
            line, sample = next(iter(words.cells.items()))
            message = (
                f"the column '{words.heading}' was read as the sentences, but looks like their "
                f"translations, such as '{sample[:60]}'"
            )
            options = f"{translation.option('txn')} {words.option('tln')}"
            remedy = f"If it is, import again with --replace {options}."
            self._table.source.report("sheet-translation", message, line, remedy)

    def _assigned(self) -> dict[str, str]:
        roles: dict[str, str] = {key: key for key in self._chosen}
        for role in dict.fromkeys(column.role for column in self._columns):
            for column in self._having(role) if role not in ("", HEADWORD) else ():
                own = role
                if role == TRANSLATION and (
                    column.lang not in ("", "en") or role in roles.values()
                ):
                    own = f"{terms.ITEM}g-{column.lang}" if column.lang else role
                if own not in roles.values():
                    roles.setdefault(column.key, own)
        for place, column in enumerate(self._columns):
            roles.setdefault(column.key, f"{OTHER}{column.heading}#{place}")
        return roles
