"""Replacing stored forms wherever they stand: in sentences, and in the links between entries."""

import re
from collections.abc import Mapping
from difflib import SequenceMatcher

from slfcorpus.corpus.documents import Sentences, tokens_of
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import LINKS, parse_lexicon
from slfcorpus.interlinear.keys import GUESS, LAYOUT, SPAN
from slfcorpus.interlinear.tiers import NONE, SPAN_LINE
from slfcorpus.progress import tracked
from slfcorpus.store.blocks import Block

_OFFSET = re.compile(r"(\d{1,9}):(\d{1,9})")


class Renaming:
    """A mapping from old stored forms to new ones, to apply to sentences and entries.

    `texts` gives the old and new Unicode text of each form whose reading changes.
    """

    def __init__(
        self, forms: Mapping[str, str], texts: Mapping[str, tuple[str, str]] | None = None
    ) -> None:
        self.forms = forms
        self._texts = texts or {}

    def sentence(self, block: Block) -> Block:
        renamed = Block()
        for key, value in block:
            if key == "w":
                value = self._each(value)
            elif key == GUESS:
                value = " ".join(c if c == NONE else self._each(c) for c in value.split())
            elif key == SPAN and (span := SPAN_LINE.fullmatch(value)):
                places = self._offsets(value[span.start(3) : span.start(8)], tokens_of(block))
                value = value[: span.start(3)] + places + self._each(span[8])
            renamed.append((key, value))
        return renamed

    def entry(self, block: Block) -> Block:
        """The entry with its links renamed; its ID stays."""
        parts = (block.get("pp") or "").split()
        renamed = Block()
        for key, value in block:
            if key in LINKS:
                value = self._each(value)
            elif key == LAYOUT:
                forms, space, glosses = value.partition(" ")
                value = self._offsets(forms, parts) + space + glosses
            renamed.append((key, value))
        return renamed

    def _each(self, value: str) -> str:
        old = value.split()
        new = [self.forms.get(form, form) for form in old]
        return value if new == old else " ".join(new)

    def _offsets(self, value: str, forms: list[str]) -> str:
        """Adjust each `number:offset` in `value` to the same place in the respelled form."""

        def move(match: re.Match[str]) -> str:
            number = int(match[1])
            texts = self._texts.get(forms[number - 1]) if 0 < number <= len(forms) else None
            return f"{number}:{_moved(*texts, int(match[2]))}" if texts else match[0]

        return _OFFSET.sub(move, value)


def _moved(old: str, new: str, offset: int) -> int:
    for tag, start, end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        if start < offset <= end:
            whole = offset == end and tag != "equal"
            return new_end if whole else min(new_start + offset - start, new_end)
    return min(offset, len(new))


def rename(language: Language, renaming: Renaming) -> None:
    """Apply a renaming to all texts and entries. If two entries get one ID, the first is kept."""
    store, wanted = language.store, {form.encode() for form in renaming.forms}
    for text in tracked(language.txt.simple(), "Rewriting"):
        data = store.read(text.item) or b""
        if data.isascii() and b"\0" not in data and wanted.isdisjoint(data.split()):
            continue
        renamed = [renaming.sentence(block) for block in text.blocks()]
        if renamed != text.blocks():
            store.edit(text.item, Sentences)[:] = renamed
    entries: dict[str, Block] = {}
    for name, block in language.lexicon.table().items():
        new_name, entry = renaming.forms.get(name, name), renaming.entry(block)
        entry.put("id", new_name)
        entries.setdefault(new_name, entry)
    if entries != language.lexicon.table():
        table = store.edit(language.lexicon.item, parse_lexicon)
        table.clear()
        table.update(entries)
