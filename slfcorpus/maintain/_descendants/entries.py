"""Taking into our lexicon what they changed in theirs."""

from collections.abc import Iterator
from dataclasses import replace

from slfcorpus.corpus._spread import Fields
from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.graph import children_first
from slfcorpus.corpus.lexicon import LINKS, Entry, parse_lexicon
from slfcorpus.corpus.records import read_value
from slfcorpus.errors import CycleError, FormatError, Problem
from slfcorpus.interlinear._reconciling.fields import (
    CONFLICTING,
    TAKEN,
    Judge,
    block_of,
    fields_of,
    leave_beside,
)
from slfcorpus.interlinear._renaming import Renaming, rename
from slfcorpus.interlinear.dictionary._said import PLACE_KEYS
from slfcorpus.interlinear.dictionary.keys import SOURCE
from slfcorpus.interlinear.model import GLOSS
from slfcorpus.maintain._descendants.dictionaries import pair_imported, separate_sources
from slfcorpus.maintain._descendants.sides import (
    Side,
    Word,
    follow_words,
    pair_entries,
    pair_through,
    respellings,
)
from slfcorpus.maintain._descendants.spellings import Respellings
from slfcorpus.maintain.merging_entries import EntryMerger
from slfcorpus.maintain.spelling import Speller, split_designator
from slfcorpus.store.blocks import Block


class Lexicons:
    """Merges the lexicons. `renamings` then lead from each version's stored forms to ours.

    `texts` pairs the base's texts with ours and with theirs.
    """

    def __init__(
        self, sides: tuple[Side, Side, Side], texts: list[dict[str, str]], judge: Judge
    ) -> None:
        self._base, self._ours, self._theirs = base, ours, theirs = sides
        self._language, self._judge = ours.language, judge
        self._in_ours, self._in_theirs = pairs = [{name: name for name in base.words}, {}]
        rules, followed = [], []
        for position, (side, third) in enumerate([(ours, theirs), (theirs, ours)]):
            if side is not base:
                votes, used = follow_words(base, side, texts[position]), third.used
                forms = {third.words[name].form for name in used if name in third.words}
                pairs[position].clear()
                pairs[position].update(pair_entries(base, side, votes, judge.is_blind, forms))
                followed.append(votes)
                rules.append(respellings(base, side, votes))
        if not judge.is_blind:
            pair_through(base, (ours, theirs), pairs, followed[0])
            pair_through(base, (theirs, ours), pairs[::-1], followed[1])
            self._pair_imported(*rules)
        # Entries that one side removed and the other left alone. They go unless they are used.
        self._spare: dict[str, bool] = {}
        # Those of them that the remover left as a part of some word, so that only a text counts
        self._if_in_texts: set[str] = set()
        self._spellings: dict[str, str] = {}
        self.renamings: list[Renaming] = []

    def _pair_imported(self, our_rules: Respellings, their_rules: Respellings) -> None:
        """Give a base without keys to each dictionary entry that both sides have imported."""
        new = [
            [word for name, word in side.words.items() if name not in known]
            for side, known in [
                (self._ours, set(self._in_ours.values())),
                (self._theirs, set(self._in_theirs.values())),
            ]
        ]
        for own, other in pair_imported(new[0], new[1], [our_rules, their_rules]):
            name, mine, yours = "§" + own.form.stored, own.form.text, other.form.text
            was = yours if our_rules.explain(yours, mine) else ""
            was = mine if their_rules.explain(mine, yours) else was
            self._base.words[name] = Word(Form(was, name, was, False), None, frozenset(), own.seen)
            self._in_ours[name], self._in_theirs[name] = own.form.stored, other.form.stored
            other.block = Block(pair for pair in other.block or () if pair[0] not in PLACE_KEYS)

    def merge(self, problems: list[Problem]) -> None:
        language, base, theirs = self._language, self._base, self._theirs
        speller = Speller(language, (word.form.text for word in theirs.words.values()))
        table = language.store.edit(language.lexicon.item, parse_lexicon)
        respelled = self._respell(speller)
        forms = {name: respelled.get(own, own) for name, own in self._in_ours.items()}
        shared = set(forms.values())
        for name, other in self._in_theirs.items():
            if name not in forms and base.words[name].block:
                forms[name] = self._bring_back(theirs.words[other], speller)
                shared.add(forms[name])
        paired = {other: forms[name] for name, other in self._in_theirs.items() if name in forms}
        additions = EntryMerger(language, theirs.language, problems, paired, shared)
        before = {name: block.get(SOURCE) for name, block in table.items()}
        their_forms = additions.merge(theirs.words).forms
        for name, word in base.words.items():
            # A word that both sides have dropped must equal no other.
            gone = "§" + name if word.block else speller.spell(word.form.text)
            forms.setdefault(name, their_forms.get(self._in_theirs.get(name, ""), gone))
        for side, own in ((base, forms), (self._ours, respelled), (theirs, their_forms)):
            texts = {
                name: (side.words[name].form.text, now.text)
                for name, now in zip(own, language.forms(own.values()), strict=True)
                if name in side.words and side.words[name].form.text != now.text
            }
            self.renamings.append(Renaming(own, texts))
        for name in base.words:
            if forms[name] in shared:
                self._merge_entry(name, forms[name])
                line = table.get(forms[name], Block()).line
                self._judge.report(f"'{language.form(forms[name])}'", line)
        separate_sources(table, before)

    def _respell(self, speller: Speller) -> dict[str, str]:
        """Respell the forms that they respelled, and return their new names."""
        judge, table, wanted = self._judge, self._language.lexicon.table(), dict[str, Word]()
        for name, other in self._in_theirs.items():
            if own := self._in_ours.get(name):
                words = self._base.words[name], self._ours.words[own], self._theirs.words[other]
                takes = judge.takes("the spelling", *(word.form.text for word in words))
                wanted.update({own: words[2]} if takes else {})
                self._spellings.update({name: words[2].form.text} if takes is None else {})
                judge.report(f"'{words[1].form}'")
        paired = set(self._in_ours.values())
        for own, word in self._ours.words.items():
            # Our new senses of such a form follow it.
            if word.is_sense and own not in paired and (new := wanted.get(word.written)):
                wanted[own] = replace(word, form=Form(new.form.text, own, new.form.text, False))
        taken, forms, texts = table.keys() - wanted.keys(), {}, {}
        for own, word in wanted.items():
            written, designator = speller.spell(word.form.text), _designator(word)
            forms[own] = written + designator
            if own in table and forms[own] in taken:
                forms[own] = speller.new_sense(written)
            taken.add(forms[own])
            texts[own] = self._ours.words[own].form.text, word.form.text
        if forms:
            rename(self._language, Renaming(forms, texts))
        for own, word in wanted.items():
            if forms[own] in table:
                written = speller.spell(word.form.text)
                table[forms[own]].put("of", None if forms[own] == written else written)
        return forms

    def _bring_back(self, word: Word, speller: Speller) -> str:
        """Return a name for an entry that we removed, in case their changes need it."""
        written, table = speller.spell(word.form.text), self._language.lexicon.table()
        is_free = not word.is_sense and written not in table
        name = written if is_free else speller.new_sense(written, _designator(word))
        table.add(name, [] if is_free else [("of", written)])
        return name

    def _fields(self, position: int, name: str | None) -> Fields | None:
        """Return an entry's keys in one version, with its links in our forms."""
        side = (self._base, self._ours, self._theirs)[position]
        block = side.words[name].block if name else None
        renaming = self.renamings[position]
        return None if block is None else fields_of(renaming.entry(block), ("id", "of"))

    def _merge_entry(self, name: str, stored: str) -> None:
        judge, table = self._judge, self._language.lexicon.table()
        own, other = self._in_ours.get(name), self._in_theirs.get(name)
        base, ours, theirs = map(self._fields, range(3), (name, own, other))
        if base is not None and None in (ours, theirs) and not judge.is_blind:
            keeper_uses = other in self._theirs.used if ours is None else own in self._ours.used
            is_word = bool(own and other)
            if is_word and keeper_uses and (own in self._ours.used) != (other in self._theirs.used):
                is_word = False
                self._if_in_texts.add(stored)
            self._settle_removal(stored, base, ours, theirs, is_word)
        elif own and other:
            fields = judge.fields(base or {}, ours or {}, theirs or {}, shown=self._shown)
            gloss = (base or {}).get(GLOSS)
            users = [(ours, own in self._ours.used), (theirs, other in self._theirs.used)]
            is_taken_up = any(used and (said or {}).get(GLOSS) == gloss for said, used in users)
            if gloss and is_taken_up and name not in self._base.used and fields.get(GLOSS) != gloss:
                message = (
                    f"new sentences use it as '{read_value(gloss)}', and now have its new gloss"
                )
                judge.notes.append(("new-gloss", message))
            if name in self._spellings:
                leave_beside(fields, "id", escape(self._spellings[name]))
            if fields != (ours or {}) or (stored not in table and theirs is not None):
                self._put(stored, fields, ours or {}, theirs or {})

    def _settle_removal(
        self, stored: str, base: Fields, ours: Fields | None, theirs: Fields | None, is_word: bool
    ) -> None:
        """Decide about an entry that a side removed. `is_word` says that both use its form."""
        judge, table = self._judge, self._language.lexicon.table()
        remains, remover = (theirs, "ours") if ours is None else (ours, "theirs")
        is_changed = not (remains or {}).items() <= base.items()
        stays = is_changed and judge.keeps_removed(
            remover, ("is kept", "goes, unless it is in use")
        )
        if is_word and not stays:
            if table.pop(stored, None):
                judge.notes.append((TAKEN, f"removed the entry, as {judge.other} did"))
            return
        if ours is None and theirs is not None:
            self._put(stored, theirs, {}, theirs)
        if stored in table and not stays:
            self._spare[stored] = remover == "theirs"

    def _shown(self, key: str, stored: str) -> str:
        return (
            " ".join(self._language.forms(stored.split())) if key in LINKS else read_value(stored)
        )

    def _put(self, stored: str, fields: Fields, ours: Fields, theirs: Fields) -> None:
        """Store merged keys. If they make no valid entry together, one side's stand."""
        table = self._language.lexicon.table()
        written = fields_of(table.get(stored, ()), ()).get("of")

        def candidates() -> Iterator[Fields]:
            yield fields
            self._judge.notes[:] = [note for note in self._judge.notes if note[0] != TAKEN]
            shown = (
                ", ".join(f"{k} {self._shown(k, v)}" for k, v in s.items()) for s in (ours, theirs)
            )
            takes = self._judge.conflict("the entry", *(each or None for each in shown))
            yield from [theirs] if takes else []
            beside = dict(ours)
            for key, value in theirs.items() - ours.items() if takes is not False else ():
                leave_beside(beside, key, value)
            yield beside

        for each in candidates():
            block = block_of(stored, ({"of": written} if written else {}) | each)
            try:
                Entry(self._language.lexicon, stored)._check(block)
            except (FormatError, CycleError):
                continue
            block.line = table.get(stored, block).line
            table[stored] = block
            return

    def finish(self) -> None:
        """Remove the entries that one side removed, unless the other has begun to use them."""
        language, judge = self._language, self._judge
        table = language.lexicon.table()
        texts = language.txt.simple() if self._spare else ()
        lines = (
            value
            for text in texts
            for b in text.blocks()
            for key, value in b
            if key in ("w", "guess")
        )
        used = {token for value in lines for token in value.split()}

        def linked(name: str) -> list[str]:
            return [t for key, value in table.get(name, ()) if key in LINKS for t in value.split()]

        needed = set(children_first(used, linked))
        needed |= set(children_first(table.keys() - self._spare.keys(), linked)) - self._if_in_texts
        for name, was_ours in self._spare.items():
            form = language.form(name)
            if name not in needed:
                del table[name]
                judge.notes += (
                    [(TAKEN, f"removed the entry, as {judge.other} did")] if was_ours else []
                )
            else:
                where = f"in {judge.other}" if was_ours else "here"
                judge.notes.append(
                    (CONFLICTING, f"it was removed {where}, but is in use; it is kept")
                )
            judge.report(f"'{form}'")
        for written in [block.get("of") for block in table.values()]:
            if written and written not in table and self._had_entry(written):
                table.add(written)
        language.store.edit(language.lexicon.item, parse_lexicon)

    def _had_entry(self, stored: str) -> bool:
        """Return whether a form had an entry or was unknown here, rather than being a bare word."""
        word = self._ours.words.get(stored)
        return bool(word.block) if word else not self._language.form(stored).is_punctuation


def _designator(word: Word) -> str:
    return split_designator(word.form.stored)[1] if word.is_sense else ""
