"""Putting analyses into the lexicon, where equal ones share an entry."""

from collections.abc import Iterable
from hashlib import blake2b

from slfcorpus.corpus.language import Language
from slfcorpus.interlinear import keys
from slfcorpus.interlinear._placing import Placing, Said, conflicts, dictionarys_keys, take_in
from slfcorpus.interlinear._sketch import Placeholders, Wanted
from slfcorpus.interlinear._sketch import is_own_morph as is_own_morph
from slfcorpus.interlinear._standing import IMPOSSIBLE, Position, misfit, positions
from slfcorpus.interlinear.bare import Bare
from slfcorpus.interlinear.dictionary._allomorphs import Variant, link_allomorphs, listed_variants
from slfcorpus.interlinear.dictionary._revising import used_entries
from slfcorpus.interlinear.dictionary.keys import JOINED, SOURCE, is_gloss, is_shared
from slfcorpus.interlinear.dictionary.model import COMPONENT
from slfcorpus.interlinear.leipzig import MARKS_BY_TYPE
from slfcorpus.interlinear.model import GLOSS, TYPE, Word
from slfcorpus.store.blocks import Block

Pairs = list[tuple[str, str]]


def _signature(form: str, pairs: Iterable[tuple[str, str]]) -> bytes:
    """Return a short digest of an analysis, without the keys that a dictionary adds to it."""
    own = (
        p
        for p in pairs
        if p[1] and p[0] not in ("id", "of") and not p[0].startswith(keys.DICTIONARY)
    )
    content = "\n".join([*sorted(map(" ".join, own)), "", form])
    return blake2b(content.encode(errors="surrogatepass"), digest_size=15).digest()


class Analyses(Placing):
    """Finds or adds entries, within a transaction. An entry gains the keys that it lacks."""

    def __init__(self, language: Language) -> None:
        super().__init__(language)
        self._entries: dict[bytes, str] = {}
        self._by_parts: dict[tuple[str, str], str] = {}
        self._variants: dict[str, list[Variant]] = {}
        self._arrived: list[Variant] = []
        for form, name in ((form, name) for form, own in self.names.items() for name in own):
            block = self.table[name]
            if not dictionarys_keys(block):
                self._entries.setdefault(_signature(form, block), name)
            self._by_parts.setdefault((form, block.get("pp") or ""), name)
        self._positions: dict[Wanted, set[Position]] = {}
        # The entries of a dictionary whose parts it gave, by their sources
        self._complex = set[str]()
        self._has_dictionary = any(block.get(SOURCE) for block in self.table.values())
        if self._has_dictionary:
            self.used, self._variants = used_entries(language), listed_variants(language)
            heads = (b for b in self.table.values() if any(COMPONENT in key for key, _ in b))
            self._complex = set(map(_source, heads))

    def word(self, word: Word, bare: Bare) -> str:
        """Return the stored form for an analysed word, adding the entries that it needs."""
        name = (names := Placeholders()).word(word, bare)
        return self._place_all(names)[name]

    def group(self, word: Word) -> str:
        """Return the stored form for a word that has parts but no glosses."""
        name = (names := Placeholders()).group(word)
        return self._place_all(names)[name]

    def _place_all(self, placeholders: Placeholders) -> dict[str, str]:
        forms: dict[str, str] = {}
        self._expect(placeholders)
        for name, wanted in placeholders.items():
            forms[name] = self._place(wanted, [forms[part] for part in wanted.parts])
        return forms

    def _claim_senses(self, placeholders: Iterable[Placeholders]) -> None:
        """Give a dictionary's senses to the morphs that say most, before others can take them."""
        morphs: dict[Wanted, None] = {}
        for own in placeholders if self._has_dictionary else ():
            self._expect(own)
            morphs.update({each: None for each in own.values() if each.pairs and not each.parts})
        for wanted in sorted(morphs, key=lambda each: -len(each.pairs or ())):
            name = None if self._exact(wanted, []) else self._meet(wanted, [])
            if name and self.table[name].get(SOURCE):
                self._place(wanted, [])

    def _expect(self, placeholders: Placeholders) -> None:
        """Note between which boundaries each morph stands in the words that are to be placed."""
        for word in (each for each in placeholders.values() if each.parts):
            layout = dict(word.pairs or ()).get(keys.LAYOUT, "")
            parts = [placeholders[part] for part in word.parts]
            glossed = [(part.form, dict(part.pairs or ()).get(GLOSS)) for part in parts]
            for part, position in zip(parts, positions(layout, glossed), strict=True):
                self._positions.setdefault(part, set()).add(position)

    def _link(self) -> None:
        """Lead the morphs that were added to the headwords whose variants they are."""
        link_allomorphs(self, self._arrived)
        self._arrived = []

    def _find(self, wanted: Wanted, parts: list[str]) -> str | None:
        """Return the stored form that says all that is wanted with these parts, if there is one."""
        if name := self._exact(wanted, parts):
            return name
        name, said = self._meet(wanted, parts), _pairs(wanted, parts)
        return name if name and set(said) - {keys.WHOLE_WORD} <= set(self.meant(name)) else None

    def _exact(self, wanted: Wanted, parts: list[str]) -> str | None:
        if wanted.pairs is None:
            return self.plain(wanted.form)
        if wanted.is_group and (name := self._by_parts.get((wanted.form, " ".join(parts)))):
            return name
        return self._entries.get(_signature(wanted.form, _pairs(wanted, parts)))

    def _meet(self, wanted: Wanted, parts: list[str]) -> str | None:
        """Return the entry that can take in what is wanted, unless the choice would be a guess."""
        form = wanted.form
        if wanted.is_group or form not in self.names:
            return None
        said = dict(_pairs(wanted, parts))
        alike = self.alike(form, said) or self._without_gloss(form, said)
        fitting = [name for name in alike if self._has_parts(name, said) and self.fits(name, said)]
        fitting = [name for name in fitting if not self._is_spare(form, name)]
        fitting = [name for name in fitting if self._stands_alike(name, wanted, said)]
        if self._has_dictionary and not (wanted.parts or said.get(TYPE)):
            found = self._positions.get(wanted, ())
            blocks = {name: self.meant(name) for name in fitting}
            if any(TYPE in dictionarys_keys(each) for each in blocks.values()):
                ranks = {name: misfit(each.get(TYPE), found) for name, each in blocks.items()}
                fitting = sorted((n for n in ranks if ranks[n] < IMPOSSIBLE), key=ranks.__getitem__)
        if not fitting or dictionarys_keys(block := self.meant(fitting[0])):
            return next(iter(fitting), None)
        rivals = (dict(self.meant(name)) for name in fitting[1:] if not self._is_unjoined(name))
        is_unclear = any(is_shared(key) for each in rivals for key in conflicts(block, each))
        new = {key: value for key, value in said.items() if is_shared(key) and not block.get(key)}
        others = (self.meant(name) for name in alike if not self._is_unjoined(name))
        return None if is_unclear or any(conflicts(each, new) for each in others) else fitting[0]

    def _without_gloss(self, form: str, said: Said) -> list[str]:
        """Return a form's only entry if it has no gloss, and no source has left it without one."""
        names = self.alike(form, {"pp": said.get("pp", "")}) if len(self.names[form]) == 1 else []
        blocks = ((name, self.table[name]) for name in names if name not in self._morphs)
        return [name for name, b in blocks if not any(map(b.get, (keys.LAYOUT, SOURCE, "cf")))]

    def _has_parts(self, name: str, said: Said) -> bool:
        """Return whether an entry is divided as wanted. A morph may have been given parts since."""
        block = self.meant(name)
        if self._is_unjoined(name) and block.get("id") not in self.used:
            return not block.get("pp") or _source(block) in self._complex
        return block.get("pp") == said.get("pp") or (name in self._morphs and "pp" not in said)

    def _stands_alike(self, name: str, wanted: Wanted, said: Said) -> bool:
        """Return whether two texts' morphs have more in common than their form.

        They need a gloss, and if one is an affix, the other must stand where that could. A word's
        own category hides those of its morphs, so two words must both have it or both lack it.
        """
        block = self.meant(name)
        if wanted.parts and block.get(keys.LAYOUT):
            own_keys = set(dict(block)).difference(dictionarys_keys(block))
            return not any(map(is_shared, own_keys.symmetric_difference(said)))
        if name in self._morphs and not (wanted.parts or any(map(is_gloss, said))):
            return False
        own, given = block.get(TYPE), said.get(TYPE)
        marks = MARKS_BY_TYPE.get(own or given or "")
        if not marks or (own and given) or name not in self._morphs:
            return True
        found = self._stands(name) if given else self._positions.get(wanted, ())
        return any(all(map(str.startswith, each[:2], marks)) for each in found)

    def _is_unjoined(self, name: str) -> bool:
        block = self.meant(name)
        return bool(block.get(SOURCE)) and not block.get(JOINED)

    def _is_spare(self, form: str, name: str) -> bool:
        """Return whether an entry only repeats a dictionary's variant, and nothing uses it."""
        canonical = self.table.get(name, Block()).get("cf")
        listed = [each.senses[0] for each in self._variants.get(form, ())]
        return canonical in listed and name not in self.used

    def _place(self, wanted: Wanted, parts: list[str]) -> str:
        """Return the stored form for what is wanted, adding an entry if there is none."""
        if name := self._exact(wanted, parts):
            return name
        for part in parts if wanted.is_group else ():
            if part not in self.table:
                self._place(Wanted(self.orthography.read(part), ()), [])
        form, pairs = wanted.form, _pairs(wanted, parts)
        if name := self._meet(wanted, parts):
            block = self.meant(name)
            if self._is_unjoined(name) and not parts:
                block.put("pp", None)
            if not block.get(GLOSS):
                self.changed(form)
            take_in(block, dict(pairs))
        elif self._is_spare(form, name := self.plain(form) if form in self._variants else ""):
            self.table[name][:] = [("id", name), *pairs]
            self.changed(form)
        else:
            self.changed(form, name := self.add(form, pairs))
        self._entries[_signature(form, pairs)] = name
        self._arrived += self._variants.get(form, ())
        if wanted.is_group:
            self._by_parts[form, " ".join(parts)] = name
        elif parts:
            self._add_word(self.meant(name))
        else:
            self._morphs.setdefault(name, [])
        return name


def _source(block: Block) -> str:
    return (block.get(SOURCE) or "").partition(" ")[0]


def _pairs(wanted: Wanted, parts: list[str]) -> Pairs:
    return [("pp", " ".join(parts)), *(wanted.pairs or ())] if parts else list(wanted.pairs or ())
