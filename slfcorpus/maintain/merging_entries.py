"""Bringing another corpus's entries into a lexicon."""

from collections.abc import Container, Iterable, Mapping

from slfcorpus.corpus.documents import Table
from slfcorpus.corpus.graph import children_first
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import LINKS, parse_lexicon
from slfcorpus.corpus.spelling import stored_forms
from slfcorpus.errors import CycleError, Problem
from slfcorpus.interlinear._renaming import Renaming
from slfcorpus.interlinear.model import GLOSS
from slfcorpus.maintain.entries import absorb, check_links, content, disagreements
from slfcorpus.maintain.spelling import Speller, split_designator
from slfcorpus.store.blocks import Block


class EntryMerger:
    """Maps each form of the other corpus to one of ours, adding the entries that we lack.

    An entry's parts are mapped before the entry itself. The forms in `paired` are known to be
    ours already, and our entries in `shared` are none of their others.
    """

    def __init__(
        self,
        ours: Language,
        theirs: Language,
        problems: list[Problem],
        paired: Mapping[str, str] | None = None,
        shared: Container[str] = (),
    ) -> None:
        self._paired, self._shared = paired or {}, shared
        self._ours, self._theirs, self._problems = ours, theirs, problems
        forms = theirs.forms(dict.fromkeys(stored_forms(theirs)))
        self._speller = Speller(ours, (form.text for form in forms))
        self._written = {form.stored: self._speller.spell(form.text) for form in forms}
        for name, block in theirs.lexicon.table().items():
            # A new sense is written as we now write its form.
            if own := self._paired.get(block.get("of") or ""):
                self._written[name] = ours.lexicon.orthographic(own) or own
        self._forms = {**self._written, **self._paired}
        # Each form as it would be stored here under the same name, designator and all.
        self.by_name = Renaming(
            {f.stored: self._written[f.stored] + f.removeprefix(f.text) for f in forms}
        )
        self._table: Table = ours.lexicon.table()
        self._senses: dict[str, list[str]] = {}
        for name in (name for name in self._table if name not in shared):
            self._senses.setdefault(ours.lexicon.orthographic(name) or name, []).append(name)

    def merge(self, tokens: Iterable[str]) -> Renaming:
        """Merge the entries, and return the `Renaming` from their stored forms to ours.

        `tokens` are the tokens of the texts that may be added.
        """
        lexicon, renaming = self._theirs.lexicon, Renaming(self._forms)
        table = lexicon.table()
        check_links(self._theirs, table)
        needed = set(lexicon.follow(lexicon.follow(list(set(tokens)), "cf"), "pp"))
        for name in children_first(
            sorted(table, key=lambda name: bool(table[name].get("of"))),
            lambda name: lexicon.links(name, "pp") + lexicon.links(name, "cf"),
        ):
            if name in table and name not in self._paired:
                same = self.by_name.forms[name]
                own = self._table.get(same)
                is_copy = own is not None and content(own) == content(
                    self.by_name.entry(table[name])
                )
                # An entry that differs only through a part needs a sense only if a text uses it.
                is_kept = is_copy and name not in needed
                entry = renaming.entry(table[name])
                self._forms[name] = same if is_kept else self._place(name, entry, is_copy)
        return renaming

    def _place(self, name: str, entry: Block, is_copy: bool) -> str:
        written, is_sense = self._written[name], bool(entry.get("of"))
        designator = split_designator(name)[1] if is_sense else ""
        ours = sorted(self._senses.get(written, []), key=lambda n: n != written + designator)
        wanted = self._as_sense(entry)
        for each in ours:
            if content(self._table[each]) in (content(entry), content(wanted)):
                return each
        for each in ours if entry.get(GLOSS) else ():
            block = self._table[each]
            is_same = all(block.get(key) == entry.get(key) for key in (GLOSS, "pp", "cf"))
            # Two senses of one dictionary stay two, since their sources disagree.
            if is_same and not disagreements(block, entry):
                absorb(self._editable()[each], entry)
                return each
        own = self._table.get(written + designator)
        is_open = own is not None and written + designator not in self._shared
        if own is not None and is_open and not disagreements(own, entry):
            said, wanted_keys = content(own).keys(), content(entry).keys()
            if wanted_keys <= said:
                return written + designator
            # Two senses may have one number by chance, and a word with parts is not the morph.
            is_alike = own.get(GLOSS) == entry.get(GLOSS) or not is_sense
            is_one = said <= wanted_keys or (is_alike and ("pp" in said) == ("pp" in wanted_keys))
            if is_one and self._fits(own, entry):
                absorb(self._editable()[written + designator], entry)
                return written + designator
        if own is None and not is_sense and self._fits(Block([("id", written)]), entry):
            return self._add(written, written, entry)
        sense = self._add(self._speller.new_sense(written, designator), written, wanted)
        if self._paired and is_sense and not sense.endswith(designator):
            names = self._theirs.form(name), self._ours.orthography.read_sense(sense)
            message = "their new sense '{}' is '{}' here".format(*names)
            self._problems.append(Problem("renumbered", "note", message))
        if not is_copy and not (is_sense and (own is None or self._paired)):
            read = self._ours.orthography.read_sense
            message = f"the two entries for '{read(written + designator)}' differ; "
            self._problems.append(
                Problem(
                    "entry-conflict",
                    "warning",
                    message + f"theirs is now '{read(sense)}'",
                    self._theirs.store.label(self._theirs.lexicon.item),
                    self._theirs.lexicon.table()[name].line,
                    "If they are one, use `slf lex merge`."
                    + (
                        ""
                        if self._paired
                        else " For two copies of one corpus, see --base and --prefer."
                    ),
                )
            )
        return sense

    def _as_sense(self, entry: Block) -> Block:
        """Return the entry with `cf` renamed to `x.cf`, since a sense cannot be a variant."""
        return Block(("x.cf" if key == "cf" else key, value) for key, value in entry)

    def _fits(self, own: Block, entry: Block) -> bool:
        """Return whether our entry can take the links of `entry` without making a cycle."""
        name = own.get("id") or ""
        self._editable()
        try:
            for key in set(LINKS) - {"of"}:
                self._ours.lexicon.follow([name], key, {name: entry})
        except CycleError:
            return False
        return True

    def _editable(self) -> Table:
        self._table = self._ours.store.edit(self._ours.lexicon.item, parse_lexicon)
        return self._table

    def _add(self, name: str, written: str, entry: Block) -> str:
        self._editable().add(
            name, [("of", written)] * (name != written) + [*content(entry).items()]
        )
        self._senses.setdefault(written, []).append(name)
        return name
