"""Taking a lexicon out of a corpus as a dictionary."""

import re
from collections import Counter
from typing import NamedTuple

from slfcorpus.corpus.language import Language
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear import keys as text_keys
from slfcorpus.interlinear import model as text_model
from slfcorpus.interlinear.bare import Bare
from slfcorpus.interlinear.dictionary import keys, model
from slfcorpus.interlinear.dictionary.model import Dictionary, Entry, Sense, split_marks
from slfcorpus.interlinear.model import CATEGORY, GLOSS, TYPE
from slfcorpus.interlinear.nested import unpack
from slfcorpus.store.blocks import Block

_BY_HYPHENS = re.compile(r"none|[0-9-]*")


class Filed(NamedTuple):
    """A dictionary entry as the lexicon holds it.

    `senses` maps each block's ID to its sense. `source` and `digest` identify the imported entry,
    and are empty if it was not imported from a dictionary.
    """

    entry: Entry
    senses: dict[str, Sense]
    source: str
    digest: str


def extract_dictionary(
    language: Language, left_out: set[str], entries: list[Entry] | None = None
) -> Dictionary:
    """Return the lexicon as a `Dictionary`. What that cannot hold is named in `left_out`.

    `entries` stand in for those of `filed_entries`.
    """
    with language.store.reading():
        if entries is None:
            entries = [filed.entry for filed in filed_entries(language)]
        for block in language.lexicon.table().values():
            if not _BY_HYPHENS.fullmatch(block.get(text_keys.LAYOUT) or ""):
                left_out.add("the boundaries between a word's parts")
            if block.get("cf") and {key for key, _ in block} - {"id", "cf", TYPE}:
                left_out.add("a variant's own keys")
        if language.lexicon.table().formless:
            left_out.add("entries without an 'id'")
        header = keys.details_from(stored_header(language).items(), "", language.id)
        return Dictionary(entries, header, language.id, language.name)


def stored_header(language: Language) -> dict[str, str]:
    header = unpack(language.metadata.get(keys.HEADER, ""))
    return {key: str(value) for key, value in header.items()} if isinstance(header, dict) else {}


def filed_entries(language: Language) -> list[Filed]:
    """Return the lexicon's blocks grouped into dictionary entries.

    Senses imported from one entry are grouped again, and any other block but a variant is an entry
    of its own.
    """
    return _Extraction(language).filed


class _Extraction:
    def __init__(self, language: Language) -> None:
        self._language = language
        self._orthography = language.orthography
        self._table = language.lexicon.table()
        self._gloss_language = _gloss_language(language)
        groups: dict[tuple[str, str], list[str]] = {}
        for name, block in self._table.items():
            source = (block.get(keys.SOURCE) or "").partition(" ")[0]
            if not block.get("cf"):
                groups.setdefault((source, "" if source else name), []).append(name)
        # A part or a canonical form need not have an entry, but a link in a dictionary needs one.
        for block in self._table.values():
            for name in f"{block.get('pp') or ''} {block.get('cf') or ''}".split():
                if name not in self._table:
                    groups["", name] = [name]
        self.filed = [self._filed(source, names) for (source, _), names in groups.items()]
        self._homes = {name: filed for filed in self.filed for name in filed.senses}
        Dictionary([filed.entry for filed in self.filed]).identify()
        self._add_variants()
        self._add_parts()

    def _block(self, name: str) -> Block:
        return self._table.get(name) or Block()

    def _written(self, name: str) -> str:
        return self._orthography.read(self._block(name).get("of") or name)

    def _number(self, name: str) -> tuple[int, ...]:
        number = (self._block(name).get(keys.SOURCE) or "").partition(" ")[2]
        return tuple(map(int, re.findall(r"[0-9]{1,9}", number)))

    def _filed(self, source: str, names: list[str]) -> Filed:
        names.sort(key=self._number)
        head = self._block(names[0])
        entry = Entry(self._written(names[0]), _value(head, keys.ID))
        entry.ws = _value(head, keys.WS) or self._language.id
        entry.type = _value(head, keys.PREFIX + TYPE) or _value(head, TYPE)
        entry.details = keys.details_from(head, keys.ENTRY, entry.ws)
        if marks := _value(head, keys.MARKS):
            entry.form = marks.replace(keys.SLOT, entry.form) if keys.SLOT in marks else ""
        elif not source and split_marks(entry.form)[1] == entry.form:
            entry.form = entry.form.join(model.MARKS_BY_TYPE.get(entry.type, ("", "")))
        senses = {name: self._sense(self._block(name), entry.ws) for name in names}
        by_number: dict[tuple[int, ...], Sense] = {}
        for name, sense in senses.items():
            number = self._number(name)
            if any(number) or sense != Sense():
                above = by_number.get(number[:-1]) if len(number) > 1 else None
                (above.subsenses if above else entry.senses).append(sense)
                by_number[number] = sense
        return Filed(entry, senses, source, _value(head, keys.DIGEST))

    def _sense(self, block: Block, ws: str) -> Sense:
        sense = Sense(details=keys.details_from(block, keys.SENSE, ws))
        pairs = {key: value for key, value in block if not key.startswith(keys.PREFIX)}
        for key, value in block:
            if key.startswith(keys.PREFIX) and keys.is_shared(key.removeprefix(keys.PREFIX)):
                pairs[key.removeprefix(keys.PREFIX)] = value
        definitions = [text for _, text in sense.definitions]
        if block.get(keys.GLOSSED) == "no" and read_value(pairs.get(GLOSS, "")) in definitions:
            del pairs[GLOSS]
        usual = model.DEFAULT_LANGUAGE if block.get(keys.SOURCE) else self._gloss_language
        bare = [(GLOSS, _value(block, keys.LANG) or usual)]
        reserved = text_keys.ENTRY_RESERVED | {TYPE}
        for type, value, lang in text_keys.items_from(pairs.items(), reserved, bare):
            if type == GLOSS:
                sense.glosses.add(GLOSS, value, ws if lang == model.VERNACULAR else lang)
            elif type == CATEGORY and not sense.category:
                sense.category = value
            elif type == text_model.NOTE:
                sense.details.one(model.NOTE).say(value, lang)
            else:
                sense.details.one(model.FIELD, type).say(value, lang)
        return sense

    def _canonical(self, name: str) -> str:
        is_variant = self._block(name).get("cf")
        return self._language.lexicon.follow([name], "cf")[-1] if is_variant else name

    def _add_variants(self) -> None:
        minor = {split_marks(each.entry.form)[1] for each in self.filed if each.entry.main_entry()}
        for name, block in self._table.items():
            # A variant in a cycle, which reading passes over, has no canonical form.
            home = self._homes.get(self._canonical(name)) if block.get("cf") else None
            if home and (form := self._written(name)) not in minor:
                entry = home.entry
                if all(form not in (each, split_marks(each)[1]) for each, _ in entry.variants()):
                    variant = entry.details.add(model.VARIANT, value=form)
                    if type := _value(block, TYPE):
                        variant.details.add(model.TRAIT, model.MORPH_TYPE, type)

    def _add_parts(self) -> None:
        for filed in self.filed:
            for name in filed.senses:
                named = set(filed.entry.parts())
                for order, part in enumerate((self._block(name).get("pp") or "").split()):
                    part = self._canonical(part)
                    if not (home := self._homes.get(part)):
                        continue
                    sense = home.senses[part]
                    if home.entry.id in named or sense.details.get(model.ID) in named:
                        continue
                    relation = filed.entry.details.add(
                        model.RELATION, model.COMPONENT, _reference(home, part)
                    )
                    relation.details.add("order", value=str(order))
                    relation.details.add(model.TRAIT, model.COMPLEX_TYPE)


def _reference(home: Filed, name: str) -> str:
    """Return the ID by which to link to a block: its entry's, or its own if it is a later sense."""
    position, details = list(home.senses).index(name), home.senses[name].details
    if position and not details.get(model.ID):
        details.insert(0, model.Detail(model.ID, value=f"{home.entry.id}.{position}"))
    return details.get(model.ID) if position else home.entry.id


def _value(block: Block, key: str) -> str:
    return read_value(block.get(key) or "")


def _gloss_language(language: Language) -> str:
    """Return the gloss language that most texts store under the plain key `g`."""
    tags = (Bare.parse(entry.get(text_keys.BARE) or "") for entry in language.toc.table().values())
    counts = Counter(dict(bare.word + bare.morph).get(GLOSS) for bare in tags)
    return next((lang for lang, _ in counts.most_common() if lang), model.DEFAULT_LANGUAGE)
