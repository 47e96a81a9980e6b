"""Putting analyses into the lexicon, where equal ones share an entry."""

from collections.abc import Iterable
from hashlib import blake2b

from slfcorpus.corpus._senses import NewEntries
from slfcorpus.corpus.language import Language
from slfcorpus.interlinear import keys
from slfcorpus.interlinear._sketch import Placeholders, Wanted
from slfcorpus.interlinear._sketch import is_own_morph as is_own_morph
from slfcorpus.interlinear.bare import Bare
from slfcorpus.interlinear.model import NOTE, Word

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


class Analyses(NewEntries):
    """Finds or adds entries, within a transaction. No existing entry is ever changed."""

    def __init__(self, language: Language) -> None:
        super().__init__(language)
        self._entries: dict[bytes, str] = {}
        self._by_parts: dict[tuple[str, str], str] = {}
        entries = [(f, name, self.table[name]) for f, own in self.names.items() for name in own]
        for form, name, block in entries:
            self._entries.setdefault(_signature(form, block), name)
            self._by_parts.setdefault((form, block.get("pp") or ""), name)
        # A note that a person adds to an entry, or parts to a morph, make no other analysis of it.
        words = (block.get("pp") or "" for block in self.table.values() if block.get(keys.LAYOUT))
        morphs = {part for parts in words for part in parts.split()}
        for form, name, block in entries:
            added = (NOTE, "pp", keys.LAYOUT) if name in morphs else (NOTE,)
            plain = [pair for pair in block if keys.type_and_lang(pair[0])[0] not in added]
            if len(plain) < len(block):
                self._entries.setdefault(_signature(form, plain), name)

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
        for name, wanted in placeholders.items():
            forms[name] = self._place(wanted, [forms[part] for part in wanted.parts])
        return forms

    def _find(self, wanted: Wanted, parts: list[str]) -> str | None:
        """Return the stored form that says what is wanted with these parts, if there is one."""
        if wanted.pairs is None:
            return self.plain(wanted.form)
        if wanted.is_group and (name := self._by_parts.get((wanted.form, " ".join(parts)))):
            return name
        return self._entries.get(_signature(wanted.form, _pairs(wanted, parts)))

    def _place(self, wanted: Wanted, parts: list[str]) -> str:
        """Return the stored form for what is wanted, adding an entry if there is none."""
        if name := self._find(wanted, parts):
            return name
        for part in parts if wanted.is_group else ():
            if part not in self.table:
                self._place(Wanted(self.orthography.read(part), ()), [])
        pairs = _pairs(wanted, parts)
        name = self._entries[_signature(wanted.form, pairs)] = self.add(wanted.form, pairs)
        if wanted.is_group:
            self._by_parts[wanted.form, " ".join(parts)] = name
        return name


def _pairs(wanted: Wanted, parts: list[str]) -> Pairs:
    return [("pp", " ".join(parts)), *(wanted.pairs or ())] if parts else list(wanted.pairs or ())
