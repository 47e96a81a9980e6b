"""Putting analyses into the lexicon, where equal ones share an entry."""

from functools import lru_cache
from hashlib import blake2b

from slfcorpus.corpus._senses import NewEntries
from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.language import Language
from slfcorpus.interlinear import keys
from slfcorpus.interlinear.bare import Bare
from slfcorpus.interlinear.keys import WHOLE_WORD
from slfcorpus.interlinear.leipzig import hyphenated
from slfcorpus.interlinear.model import NOTE, Morph, Word

Pairs = list[tuple[str, str]]


def is_own_morph(word: Word) -> bool:
    """Whether the word is just one annotated morph, so that one entry serves for both."""
    if len(word.morphs) != 1 or word.layout not in ("", "1"):
        return False
    return word.morphs[0].form == word.form and bool(word.morphs[0].items)


def _signature(form: str, pairs: Pairs) -> bytes:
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
        if is_own_morph(word):
            return self._morph(word.morphs[0], bare)
        pairs = keys.pairs_for(word.items, keys.ENTRY_RESERVED, bare.word)
        if not word.morphs:
            return self._entry(word.form, [WHOLE_WORD, *pairs])
        parts = " ".join([self._morph(morph, bare) for morph in word.morphs])
        return self._entry(word.form, [("pp", parts), _layout(word), *pairs])

    def group(self, word: Word) -> str:
        """Return the stored form for a word that has parts but no glosses."""
        parts = [self.plain(morph.form) for morph in word.morphs]
        key = word.form, " ".join(parts)
        if key not in self._by_parts:
            for morph, part in zip(word.morphs, parts, strict=True):
                if part not in self.table:
                    self._entry(morph.form, [])
            self._by_parts[key] = self._entry(word.form, [("pp", key[1]), _layout(word)])
        return self._by_parts[key]

    def _morph(self, morph: Morph, bare: Bare) -> str:
        return self._entry(morph.form, keys.pairs_for(morph.items, keys.ENTRY_RESERVED, bare.morph))

    def _entry(self, form: str, pairs: Pairs) -> str:
        signature = _signature(form, pairs)
        if signature not in self._entries:
            self._entries[signature] = self.add(form, pairs)
        return self._entries[signature]


def _layout(word: Word) -> tuple[str, str]:
    return _layout_pair(word.layout or hyphenated(len(word.morphs)))


@lru_cache(maxsize=1 << 10)
def _layout_pair(layout: str) -> tuple[str, str]:
    """Return the `mb` line for a layout. It is cached, so that a million entries can share it."""
    return keys.LAYOUT, escape(layout)
