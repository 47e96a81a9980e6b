"""The lexicon as FieldWorks must have it to take the morphs of the texts.

FieldWorks gives an imported morph a gloss only by finding a sense. It looks for the entries whose
lexeme form, with the marks of its type, is the morph's `cf`; among those, for the homograph `hn`;
and in that, for a sense with the morph's last gloss. It does not look at subsenses.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from slfcorpus.corpus.language import Language
from slfcorpus.formats.flextext import _morphs, boundaries, names
from slfcorpus.formats.flextext._morphs import ANALYSIS, HOMOGRAPH, LEMMA, STEM, decorated
from slfcorpus.formats.flextext.morph_types import MARKS
from slfcorpus.formats.lift.elements import supplied
from slfcorpus.interlinear import keys
from slfcorpus.interlinear._analyser import Analyser, tokens_in
from slfcorpus.interlinear._analysis import Analysis
from slfcorpus.interlinear.dictionary import model
from slfcorpus.interlinear.dictionary.extracting import filed_entries
from slfcorpus.interlinear.dictionary.model import Entry, Sense
from slfcorpus.interlinear.leipzig import annotated
from slfcorpus.interlinear.model import CATEGORY, GLOSS, TYPE, Item, Items, Morph, Text, Word

_Key = tuple[str, tuple[Item, ...]]


@dataclass
class _Use:
    """A morph of the texts, the ID of its block, and how often it has each type."""

    morph: Morph
    block: str
    ws: str
    types: Counter[str] = field(default_factory=Counter)

    @cached_property
    def glosses(self) -> Items:
        """Its glosses as the flextext export writes them."""
        written = boundaries.written_glosses(self.morph, True).of_type(GLOSS)
        return Items(Item(GLOSS, value, lang or ANALYSIS) for _, value, lang in written)

    @cached_property
    def shown(self) -> Items:
        """The glosses that FieldWorks sees: the first in each language."""
        firsts: dict[str, Item] = {}
        for gloss in self.glosses:
            firsts.setdefault(gloss.lang, gloss)
        return Items(firsts.values())


class Lexemes:
    """The `entries` of a language's LIFT export, and the one in which each morph is found.

    `word_glosses` has each word's form with a gloss that the texts give it as a whole, and
    `joined_glosses` with its morphs' glosses joined.
    """

    def __init__(self, language: Language) -> None:
        self.word_glosses: set[tuple[str, str]] = set()
        self.joined_glosses: set[tuple[str, str]] = set()
        self._uses: dict[_Key, _Use] = {}
        for word, ws in _glossed_words(language):
            self._count(word, ws)
        filed = filed_entries(language)
        self.entries = [each.entry for each in filed]
        self._filed = {name: each for each in filed for name in each.senses}
        for ws, _ in Counter(use.ws for use in self._uses.values()).most_common(1):
            for entry in self.entries:
                entry.ws = ws if entry.ws == language.id else entry.ws
        self._homes: dict[_Key, Entry] = {}
        self._by_lexeme: dict[tuple[str, str], list[Entry]] = {}
        self._of_dictionaries = {each.entry.id for each in filed if each.source}
        self._uses = {key: use for key, use in self._uses.items() if use.block in self._filed}
        # An entry that a text made for an allomorph gives way to the entry of its lemma.
        named = (use for use in self._uses.values() if use.morph.items.get(LEMMA))
        self._moving = {self._filed[use.block].entry.id for use in named} - self._of_dictionaries
        self._moved: dict[str, str] = {}
        self._place_all()

    @staticmethod
    def of(language: Language) -> "Lexemes":
        """Return the lexemes that this reading shares."""
        key = ("derived", language.id, "lexemes")
        return language.store.remember(key, lambda: Lexemes(language))

    def link(self, text: Text) -> None:
        """Give each morph that names no entry the lexeme form and number of its entry here."""
        for morph in (m for phrase in text.phrases for word in phrase.words for m in word.morphs):
            if not morph.items.get(LEMMA) and (home := self._homes.get(_key(morph))):
                morph.items.add(_morphs.LINKED_FORM, _lexeme(home), home.ws)
                if number := home.details.get(model.HOMOGRAPH):
                    morph.items.add(_morphs.LINKED_NUMBER, number)

    def morphs(self) -> Iterator[tuple[Morph, set[tuple[str, str]]]]:
        """Yield each morph of the texts, with the types and lemma that the exports give it."""
        for key, use in self._uses.items():
            home = self._homes[key]
            types = {*use.types, _type(home)}
            yield use.morph, {(LEMMA, _lexeme(home)), *((TYPE, type) for type in types)}

    def _count(self, analysis: Analysis, ws: str) -> None:
        glosses = [*analysis.items.of_type(GLOSS), *analysis.local.of_type(GLOSS)]
        self.word_glosses.update((analysis.form, gloss.value) for gloss in glosses)
        if analysis.is_unpaired:
            return
        self.joined_glosses.add((analysis.form, annotated(analysis) or ""))
        morphs = [Morph(each.form, each.items) for each in analysis.morphs]
        types = _morphs.types_of(Word(analysis.form, morphs, layout=analysis.layout))
        for morph, part, type in zip(morphs, analysis.morphs, types, strict=True):
            use = self._uses.setdefault(_key(morph), _Use(morph, part.canonical.stored, ws))
            use.types[type] += 1

    def _place_all(self) -> None:
        staying = [entry for entry in self.entries if entry.id not in self._moving]
        self._guess_types(staying)
        for entry in staying:
            self._list(entry)
        for key, use in self._uses.items():
            own = self._filed[use.block].entry
            home = self._homes[key] = self._named(use, own) if use.morph.items.get(LEMMA) else own
            _add_sense(home, use)
            _add_allomorphs(home, use)
        self.entries = [entry for entry in self.entries if entry.id not in self._moved]
        for entry in self.entries:
            for relation in entry.details.of_type(model.RELATION):
                relation.value = self._moved.get(relation.value, relation.value)
        model.Dictionary(self.entries).identify()
        for key, use in self._uses.items():
            self._tell_apart(self._homes[key], use)

    def _guess_types(self, entries: list[Entry]) -> None:
        """Give each entry without a type the one that its morphs most often have."""
        counts: dict[str, Counter[str]] = {}
        for use in self._uses.values():
            counts.setdefault(self._filed[use.block].entry.id, Counter()).update(use.types)
        for entry in entries:
            if entry.id in counts and not _stated_type(entry):
                is_marked = any(boundaries.split_marks(entry.form)[1])
                type = _type(entry) if is_marked else counts[entry.id].most_common(1)[0][0]
                supplied(entry.details.add(model.TRAIT, model.MORPH_TYPE, type).details)

    def _list(self, entry: Entry) -> None:
        others = (pair for unit in entry.details.of_type("lexical-unit") for pair in unit.texts)
        for ws, form in {entry.ws: entry.form, **dict(others)}.items():
            self._by_lexeme.setdefault((ws, decorated(form, _type(entry))), []).append(entry)

    def _named(self, use: _Use, own: Entry) -> Entry:
        """Return the entry that a morph names by its lemma and number, adding it if need be."""
        lemmas, number = use.morph.items.of_type(LEMMA), use.morph.items.get(HOMOGRAPH) or ""
        found = self._by_lexeme.get((lemmas[-1].lang or use.ws, lemmas[-1].value), [])
        numbered = [each for each in found if each.details.get(model.HOMOGRAPH) == number]
        if not number:
            numbered = [each for each in numbered or found if each is own or _sense(each, use)]
        home = next((each for each in numbered if _sense(each, use)), next(iter(numbered), None))
        if not numbered and any(each is own for each in found):
            home = None if own.details.get(model.HOMOGRAPH) else own
        is_moving = own.id in self._moving
        self._moving.discard(own.id)
        if is_moving:
            _as_written(own, use)
        if home is None:
            home = own if is_moving else Entry("")
            _rename(home, use)
            self._list(home)
            if not is_moving:
                self.entries.append(home)
                supplied(home.details)
        elif is_moving:
            self._move(own, home, use)
        if number and not home.details.get(model.HOMOGRAPH):
            home.details.add(model.HOMOGRAPH, value=number)
        return home

    def _move(self, own: Entry, home: Entry, use: _Use) -> None:
        """Give what an allomorph's entry says to the entry of its lemma, unless that says it."""
        self._moved[own.id] = home.id
        # A dictionary has the name of a category where a text has its abbreviation.
        is_known = home.id in self._of_dictionaries and _sense(home, use)
        senses = (each for each in own.senses if each.details or not is_known)
        home.senses += [each for each in senses if each not in home.senses]
        home.details += [each for each in own.details if each not in home.details]

    def _tell_apart(self, home: Entry, use: _Use) -> None:
        """Number the homographs of a morph's entry, if its gloss does not single that out."""
        alike = self._by_lexeme.get((home.ws, _lexeme(home)), [])
        rivals = [each for each in alike if not use.glosses or _sense(each, use)]
        if len(rivals) > 1 and not use.morph.items.get(LEMMA):
            taken = {each.details.get(model.HOMOGRAPH) for each in alike}
            free = (str(n) for n in range(1, 2 * len(alike) + 1) if str(n) not in taken)
            for entry in alike:
                if not entry.details.get(model.HOMOGRAPH):
                    entry.details.add(model.HOMOGRAPH, value=next(free))


def _glossed_words(language: Language) -> Iterator[tuple[Analysis, str]]:
    """Yield each distinct glossed word of the texts, with its text's writing system."""
    groups: dict[tuple[Analyser, str], dict[str, None]] = {}
    for text in language.txt.simple():
        items = keys.items_from(text.metadata.block, keys.TOC_RESERVED)
        ws = _morphs.writing_system(language.id, items)
        tokens = groups.setdefault((Analyser.of(language, text.id), ws), {})
        tokens.update(dict.fromkeys(token for block in text.blocks() for token in tokens_in(block)))
    for (analyser, ws), tokens in groups.items():
        for word in analyser.vocabulary(tokens).values():
            if word.gloss or any(morph.items for morph in word.morphs):
                yield word, ws


def _key(morph: Morph) -> _Key:
    return morph.form, tuple(morph.items)


def _stated_type(entry: Entry) -> str:
    return entry.type or entry.details.get(model.TRAIT, model.MORPH_TYPE)


def _type(entry: Entry) -> str:
    """Return the type that FieldWorks gives an entry. One that it does not know is a stem."""
    type = _stated_type(entry) or _morphs.type_by_marks(boundaries.split_marks(entry.form)[1])
    return type if type in MARKS else STEM


def _lexeme(entry: Entry) -> str:
    return decorated(entry.form, _type(entry))


def _sense(entry: Entry, use: _Use) -> Sense | None:
    """Return the sense in which FieldWorks finds a morph's gloss."""
    for sense in entry.senses if use.shown else ():
        # FieldWorks joins a sense's glosses in one language, so a second one spoils the match.
        if [each for each in sense.glosses if each.lang == use.shown[-1].lang] == use.shown[-1:]:
            return sense
    return None


def _as_written(entry: Entry, use: _Use) -> None:
    """Give the entry that a text made that text's glosses, and drop what its headword will say."""
    for sense in entry.senses:
        sense.glosses = use.glosses
        sense.details[:] = [
            each
            for each in sense.details
            if each.label not in (LEMMA, HOMOGRAPH) and not names.is_own(each.label)
        ]


def _rename(entry: Entry, use: _Use) -> None:
    """Make a morph's lemma the headword of an entry."""
    first, *others = use.morph.items.of_type(LEMMA)
    entry.form, entry.ws = first.value, first.lang or use.ws
    entry.type = use.types.most_common(1)[0][0]
    if decorated(entry.form, entry.type) != entry.form:
        entry.type = _morphs.type_by_marks(boundaries.split_marks(entry.form)[1])
    for _, form, ws in others:
        entry.details.one("lexical-unit").details.add(model.TEXT, ws or use.ws, form)


def _add_sense(entry: Entry, use: _Use) -> None:
    if use.glosses and not _sense(entry, use):
        sense = Sense(use.shown, use.morph.items.get(CATEGORY) or "")
        supplied(sense.details)
        entry.senses.append(sense)


def _add_allomorphs(entry: Entry, use: _Use) -> None:
    """List a morph among its entry's variants, once for each type that it has in the texts."""
    for type in use.types:
        form = decorated(use.morph.form, type)
        listed = [(entry.form, _type(entry)), *entry.variants()]
        if all(form not in (each, decorated(each, own)) for each, own in listed):
            variant = entry.details.add(model.VARIANT, value=form)
            variant.details.add(model.TRAIT, model.MORPH_TYPE, type)
            if boundaries.split_marks(form)[0] in (decorated(each, STEM) for each, _ in listed):
                supplied(variant.details)
