"""Reading the words and morphs of a phrase."""

import re
from dataclasses import dataclass

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats.flextext import boundaries, names
from slfcorpus.formats.flextext.levels import Faults, Level
from slfcorpus.formats.flextext.morph_types import BY_GUID
from slfcorpus.formats.flextext.names import FORM, WRITING_SYSTEM, Names, take
from slfcorpus.formats.flextext.times import take_times
from slfcorpus.interlinear import model
from slfcorpus.interlinear.model import Item, Items, Morph, Word

MISSING = "***"

_SHARED = (model.GLOSS, model.CATEGORY, model.TRANSCRIPTION)
# What FLEx writes for a morph that has no category. `<Not Sure>` is translated in some projects.
_NO_CATEGORY = re.compile(r"<[^<>]+ [^<>]+>|Attaches to any category")
_LAYOUT = re.compile(r"(?a)(?:\d{1,4}(?!\d)|[-‐=~<>: ])+")


def morph_prefix(number: int) -> str:
    """Return the prefix under which a word's local items keep the markup of morph `number`."""
    return f"{names.OWN}.m{number}"


@dataclass(frozen=True)
class WordReader:
    """Reads words. `tokenized` means that the file marks punctuation, so none is split off."""

    baseline: str
    tokenized: bool
    morph_names: Names
    punctuation: Punctuation
    faults: Faults

    def items(self, level: Level) -> Items:
        """Return a level's items, dropping the baseline's language tag from vernacular ones."""
        return Items(
            Item(type, value, "" if lang == self.baseline and type in names.VERNACULAR else lang)
            for type, value, lang in level.items
        )

    def running(self, line: Item) -> list[Word]:
        """The words of a phrase that is only a line of text."""
        words = model.split_words(line.value, self.punctuation)
        for word in words:
            word.local += _writing_system(line)
        return words

    def words(self, level: Level) -> list[Word]:
        """Return a `<word>`'s tokens: the word and any punctuation split off it, or none."""
        items = self.items(level)
        mark = None if items.of_type(FORM) else take(items, names.PUNCTUATION, "")
        written = mark or take(items, FORM, "")
        if not (written or items or level.members or level.before or level.inside):
            return []
        form = " ".join(written.value.split()) if written else ""
        word = Word(form, is_punctuation=bool(mark) and not level.members)
        take_times(word, items)
        self._analyse(word, level, items)
        items = names.WORD.stored(items)
        word.local += _take_local(items)
        for item in items:
            shared = item.type in _SHARED and not word.is_punctuation
            (word.items if shared else word.local).append(item)
        word.local += level.kept()
        if not word.form:
            message = f"a word has no form; it is stored as {MISSING}"
            self.faults.add("form", message, level.element, 'Give it an <item type="txt">.')
            word.form = MISSING
        elif not (self.tokenized or word.morphs or word.items):
            word.is_punctuation = self.punctuation.is_punctuation(word.form)
        words = self._split(word)
        for each in words:
            each.local += _writing_system(written)
        return words

    def _analyse(self, word: Word, level: Level, items: Items) -> None:
        for member in level.members:
            morph = self._morph(member, word.form if len(level.members) == 1 else "")
            if morph:
                word.morphs.append(morph)
                word.local += member.kept(morph_prefix(len(word.morphs)))
        word.form = word.form or "".join(morph.form for morph in word.morphs)
        if word.morphs and _LAYOUT.fullmatch(items.get(names.LAYOUT) or ""):
            word.layout = items.get(names.LAYOUT) or ""
            items[:] = [item for item in items if item.type != names.LAYOUT]
        else:
            marks = [boundaries.marks_of(morph) for morph in word.morphs]
            word.layout = boundaries.read_layout(word.form, word.morphs, marks)

    def _morph(self, level: Level, whole_word: str) -> Morph | None:
        items, attributes = self.items(level), level.element.attrib
        if not items:
            return None
        # The type's name is in the language of the project; its GUID is the same everywhere.
        type = attributes.pop("type", "").strip()
        if attributes.get("guid", "").lower() in BY_GUID:
            type = BY_GUID[attributes.pop("guid").lower()]
        written = take(items, FORM, "")
        spelled = written.value if written else items.get("cf") or whole_word
        if not spelled:
            message = f"a morph has no form; it is stored as {MISSING}"
            remedy = "In FLEx, show the Morphemes line and export again."
            self.faults.add("form", message, level.element, remedy)
        form, marks = boundaries.split_marks(" ".join(spelled.split()) or MISSING)
        morph = Morph(form, self.morph_names.stored(items))
        for index, item in enumerate(morph.items):
            if item.type == model.CATEGORY and _NO_CATEGORY.fullmatch(item.value):
                morph.items[index] = item._replace(type=names.NO_CATEGORY)
        if type:
            morph.items.append(Item(model.TYPE, type))
        morph.items.sort(key=lambda item: item.type != model.TYPE)
        if any(marks) and marks != boundaries.type_marks(morph):
            morph.items.add(boundaries.FORM_MARKS, marks.around())
        boundaries.read_glosses(morph)
        morph.items += _writing_system(written)
        return morph

    def _split(self, word: Word) -> list[Word]:
        if word.is_punctuation:
            word.form, *more = word.form.split()
            return [word, *(Word(each, is_punctuation=True, space_before=True) for each in more)]
        if self.tokenized:
            return [word]
        before, form, after = self.punctuation.split_edges(word.form)
        # A mark that the morphs have too is a letter of this language.
        letters = {char for morph in word.morphs for char in morph.form}
        if not form.strip() or not before + after or letters & set(before + after):
            return [word]
        word.form, word.space_before = form.strip(), False if before else None
        opening = [Word(before, is_punctuation=True, space_before=True)] if before else []
        closing = [Word(after, is_punctuation=True, space_before=False)] if after else []
        return [*opening, word, *closing]


def _take_local(items: Items) -> Items:
    """Remove and return the local glosses and categories, dropping their plain copies."""
    local = Items()
    for type, name in names.LOCAL.items():
        for item in items.of_type(name):
            items.remove(item)
            local.append(item._replace(type=type))
            if local[-1] in items:
                items.remove(local[-1])
    return local


def _writing_system(written: Item | None) -> list[Item]:
    return [Item(WRITING_SYSTEM, written.lang)] if written and written.lang else []
