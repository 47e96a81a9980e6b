"""Reading texts and their phrases, as flextext and Bow-Hughes-Bird XML both have them."""

from collections import Counter
from collections.abc import Iterator

from slfcorpus.formats._tokens import fit
from slfcorpus.formats.flextext import names, times
from slfcorpus.formats.flextext.levels import Faults, Level
from slfcorpus.formats.flextext.names import FORM, Names, take
from slfcorpus.formats.flextext.words import WordReader
from slfcorpus.formats.language_tags import language_of
from slfcorpus.formats.source import Source
from slfcorpus.interlinear import model
from slfcorpus.interlinear.model import Item, Items, Phrase, Text

PARAGRAPH_PREFIX = names.OWN + ".par"


def read_text(level: Level, morph_names: Names, source: Source, faults: Faults) -> Text:
    for paragraph in level.find("paragraph"):
        _give_phrase(paragraph)
    phrases, words = list(level.find("phrase")), list(level.find("word"))
    baseline = _baseline(words) or _baseline(phrases) or _declared_vernacular(level)
    tokenized = any(word.items.of_type(names.PUNCTUATION) for word in words)
    reader = WordReader(baseline, tokenized, morph_names, source.punctuation, faults)
    per_second = times.units_per_second([phrase.element for phrase in phrases], faults)
    text = Text(list(_phrases(level, reader, per_second)), punctuation=source.punctuation)
    text.items = names.TEXT.stored(reader.items(level))
    text.items += level.kept()
    if baseline:
        text.items.add(names.WRITING_SYSTEM, baseline)
        text.language = language_of(baseline)
    if not phrases:
        remedy = "If it should have some, export it again."
        faults.add("empty", "a text has no phrases", level.element, remedy)
    return text


def grouped(texts: list[Text], source: Source) -> list[Text]:
    """Return one text per language, grouping several into an aggregate named after the file."""
    usual = Counter(text.language for text in texts if text.language).most_common(1)
    by_language: dict[str | None, list[Text]] = {}
    for text in texts:
        by_language.setdefault(text.language or (usual[0][0] if usual else None), []).append(text)
    name = source.path.stem.encode(errors="replace").decode() if source.path else ""
    title = [Item(model.TITLE, name)] if name else []
    return [
        Text([], Items(title), group, language=language, punctuation=source.punctuation)
        if len(group) > 1
        else group[0]
        for language, group in by_language.items()
    ]


def _baseline(levels: list[Level]) -> str:
    firsts = (item.lang for level in levels for item in level.items.of_type(FORM)[:1])
    return next((lang for lang, _ in Counter(firsts).most_common(1)), "")


def _declared_vernacular(level: Level) -> str:
    declared = level.element.iterfind("languages/language[@vernacular='true']")
    return next((each.get("lang", "").strip() for each in declared), "")


def _give_phrase(paragraph: Level) -> None:
    """Turn a paragraph that has only items into one phrase; else keep its items as markup."""
    element = paragraph.element
    if paragraph.members:
        paragraph.inside += [i for i in element.iterfind("item") if i not in paragraph.inside]
    else:
        paragraph.members = [Level(element.makeelement("phrase", {}), paragraph.items)]


def _phrases(level: Level, reader: WordReader, per_second: int) -> Iterator[Phrase]:
    for member in level.members:
        if member.element.tag == "phrase":
            yield _phrase(member, reader, per_second)
            continue
        phrases = list(_phrases(member, reader, per_second))
        phrases[0].items += [Item(model.PARAGRAPH, "yes"), *member.kept(PARAGRAPH_PREFIX)]
        yield from phrases


def _phrase(level: Level, reader: WordReader, per_second: int) -> Phrase:
    phrase, items = Phrase(), reader.items(level)
    times.take_times(phrase, items)
    times.read_offsets(phrase, level.element, per_second, reader.faults)
    if not items.of_type(FORM) and _is_unsplit(level):
        items += reader.items(level.members.pop())
    phrase.words = [word for member in level.members for word in reader.words(member)]
    line = take(items, FORM, "") if not phrase.words or items.get(FORM, "") else None
    unlike = []
    if line and not phrase.words:
        phrase.words = reader.running(line)
    elif line and (aligned := fit(phrase.words, " ".join(line.value.split()), reader.punctuation)):
        phrase.words = aligned
    elif line:
        unlike.append(Item(names.BASELINE, line.value))
        message = f"a phrase's text differs from its words; it is kept as '{names.BASELINE}'"
        reader.faults.add("baseline", message, level.element, "Searches see the words.", "note")
    if items.get("segnum") == items.get(names.LABEL):
        take(items, names.LABEL)
    phrase.items = names.PHRASE.stored(items)
    if speaker := level.element.attrib.pop("speaker", "").strip():
        phrase.items.add(model.SPEAKER, speaker)
    phrase.items += unlike + level.kept()
    return phrase


def _is_unsplit(phrase: Level) -> bool:
    """Whether the whole phrase stands in one bare word, as early SayMore wrote it."""
    if len(phrase.members) != 1:
        return False
    word = phrase.members[0]
    bare = not (word.members or word.element.attrib or word.before or word.inside)
    return bare and [item.type for item in word.items] == [FORM]
