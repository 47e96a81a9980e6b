"""Writing texts from their source, and taking into stored ones only what the source changed."""

from collections import Counter
from collections.abc import Iterable, Sequence

from slfcorpus.corpus.documents import _dump_sentences
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.toc import parse_toc
from slfcorpus.errors import Problem
from slfcorpus.interlinear import _bases, keys
from slfcorpus.interlinear._bases import Arrival, returns, source_key, stored_bare
from slfcorpus.interlinear._reconciling.fields import Judge, block_of, fields_of, merged_order
from slfcorpus.interlinear._reconciling.lines import Line, pair_across, stored_lines
from slfcorpus.interlinear._reconciling.sentences import Row, Versions
from slfcorpus.interlinear._renaming import Renaming
from slfcorpus.interlinear._sketch import PLACEHOLDER, Sketch
from slfcorpus.interlinear._tier_corrections import DISAGREEMENT, TierCorrections, disagreements
from slfcorpus.interlinear._vocabulary import SourceVocabulary
from slfcorpus.interlinear.analyses import Analyses
from slfcorpus.interlinear.bare import Bare
from slfcorpus.interlinear.parts import arranged
from slfcorpus.store._kept import Kept
from slfcorpus.store.blocks import Block

_OTHER = "the source"
# The formats that have each sentence both as running text and word by word
_TIERED = ("eaf", "flextext")


class _Round:
    """The texts whose sentences are merged together, each in three versions, by their IDs."""

    def __init__(self) -> None:
        self.base, self.ours, self.theirs = (dict[str, list[Line]]() for _ in range(3))
        self.judges: dict[str, Judge] = {}
        self.tiered: set[str] = set()


class Updater:
    """Stores arrivals within a transaction, and keeps a sketch of each for the next import."""

    def __init__(self, language: Language, problems: list[Problem]) -> None:
        self._language, self._problems = language, problems
        self._kept, self._quiet = Kept(language.store, language.id), Judge([], _OTHER, None)
        self.analyses = Analyses(language)
        self._vocabulary = SourceVocabulary(language, self.analyses)

    def store(self, arrivals: Sequence[Arrival], gone: Iterable[str]) -> None:
        """Store the texts. Those `gone` from the source may have passed sentences on to them."""
        turns, rounds = Counter[str](), dict[int, list[Arrival]]()
        for each in arrivals:
            turns[each.name] += 1
            rounds.setdefault(turns[each.name], []).append(each)
        punctuation, new = self.analyses.orthography.punctuation, (a for a in arrivals if a.is_new)
        sketches = (Sketch.of(each.text, Bare.of(each.text), punctuation) for each in new)
        self.analyses._claim_senses(each.placeholders for each in sketches)
        # Several files for one text are taken one after the other.
        for own in rounds.values():
            is_update = any(each.origin and not (each.is_new or each.children) for each in own)
            texts = _Round()
            for each in own:
                self._take(each, texts if is_update and not each.children else None)
            if texts.judges:
                self._merge(texts, [name for name in gone if name not in texts.judges])

    def finish(self) -> None:
        """Give the source's corrections to the entries that it has corrected everywhere."""
        is_folded = self._vocabulary.fold()
        self.analyses._link()
        if is_folded:
            self.analyses = Analyses(self._language)
            self._vocabulary = SourceVocabulary(self._language, self.analyses)

    def _take(self, arrival: Arrival, texts: _Round | None) -> None:
        """Store a text's toc keys, and add its sentences to the round; without one, write them."""
        language, name = self._language, arrival.name
        toc = language.store.edit(language.toc.item, parse_toc)
        old, punctuation = toc[name], self.analyses.orthography.punctuation
        bare = stored_bare(old) if arrival.export else Bare.of(arrival.text, stored_bare(old))
        judge = Judge(self._problems, _OTHER, None, not arrival.is_new, arrival.file)
        sketch = Sketch.of(arrival.text, bare, punctuation)
        sketch.content = arrival.content
        former, superseded = self._base(arrival, sketch, bare, judge)
        if former is None or (arrival.is_blind and not superseded):
            judge = judge.blind("theirs")
        if texts is None:
            forms = self.analyses._place_all(sketch.placeholders)
            blocks = list(map(Renaming(forms).sentence, sketch.sentences))
            self._write(name, None if arrival.children else blocks)
        else:
            texts.judges[name], texts.ours[name] = judge, self._lines(name)
            texts.base[name] = self._vocabulary.lines(former) if former else texts.ours[name]
            if not arrival.is_new and arrival.origin.get(keys.IMPORT + "format") in _TIERED:
                texts.tiered.add(name)
                tiers = TierCorrections(texts.base[name], former.outdated if former else [], judge)
                if text := tiers.applied(name, arrival.text):
                    sketch = Sketch.of(text, bare, punctuation)
                    sketch.outdated, sketch.content = tiers.outdated, arrival.content
            texts.theirs[name] = self._vocabulary.lines(sketch)
        sketch.toc.put("ch", " ".join(child for child, _ in arrival.children))
        sketch.series, sketch.path = arrival.series, _bases.absolute(arrival.file)
        entry = toc[name] = _entry(arrival, old, former, sketch, judge)
        if arrival.back:
            entry += [pair for pair in old if pair[0].startswith(keys.IMPORT)]
            entry.put(keys.BACK, _bases.with_return(old, arrival.back, superseded))
            self._kept.put(_bases.back_key(name, arrival.back), sketch.dump())
        else:
            entry += arrival.origin
            if returns(old):
                # The source is now the latest of the text's files.
                own, earlier = entry.get(keys.DIGEST), old.get(keys.DIGEST)
                entry.put(keys.BACK, _bases.with_return(old, own or "", earlier))
            entry.put(keys.BARE, bare.stored())
            entry.put(keys.GLOSSED, None if arrival.text.glossable else "no")
            if key := source_key(entry):
                self._kept.put(key, sketch.dump())

    def _base(
        self, arrival: Arrival, sketch: Sketch, bare: Bare, judge: Judge
    ) -> tuple[Sketch | None, str | None]:
        """Return the version that the file's changes were made to, if it is known.

        If that is an earlier version of the same edited file, its digest follows.
        """
        old = self._language.toc.table()[arrival.name]
        if arrival.is_new:
            return Sketch(), None
        if source_key(old) == source_key(arrival.origin) != "" or arrival.back in returns(old):
            return Sketch(Block(sketch.toc), sketch.sentences, sketch.placeholders), arrival.back
        if arrival.export:
            first: Sketch | None = Sketch.of(
                arrival.export, bare, self.analyses.orthography.punctuation
            )
        else:
            first = Sketch.parse(self._kept.get(source_key(old)))
        digest, last = _bases.last_of_series(self._kept, arrival.name, old, arrival.series) or (
            None,
            None,
        )
        path = _bases.absolute(arrival.file)
        if not last or not first or arrival.is_blind or _bases.is_sequel(first, last, sketch, path):
            return last or first, digest
        if arrival.back:
            message = (
                "this file lacks changes that the last one had, so it is taken for someone else's; "
                "they stay, and you must undo them here if they are not wanted"
            )
            judge.notes.append(("other-editor", message))
            judge.report(f"text {arrival.name}")
        return first, digest

    def _merge(self, texts: _Round, gone: list[str]) -> None:
        vocabulary, judges, toc = self._vocabulary, texts.judges, self._language.toc.table()
        stored = list(judges)
        for name in gone:
            if sketch := Sketch.parse(self._kept.get(source_key(toc[name]))):
                texts.base[name], texts.ours[name] = vocabulary.lines(sketch), self._lines(name)
                judges[name] = Judge([], _OTHER, None)
        versions = Versions(texts.base, texts.ours, texts.theirs, judges)
        vocabulary.learn(
            versions.in_ours, next(each for each in judges.values() if each.names_kept)
        )
        vocabulary.learn({new: old for old, new in versions.in_theirs.items()}, None)
        self._learn_from_others(texts)
        merged = versions.merge(vocabulary)
        for name in stored:
            rows = merged[name]
            if (blocks := [row.block() for row in rows]) != self._blocks(name) or not rows:
                self._write(name, blocks)
            _warn(name, rows, texts)

    def _learn_from_others(self, texts: _Round) -> None:
        """Find the entries of words that are new to these texts, and were corrected in others."""
        vocabulary = self._vocabulary
        old, new = (
            {token for lines in side.values() for line in lines for token in line.tokens}
            for side in (texts.base, texts.theirs)
        )
        wanted = vocabulary.unknown(new - old)
        for name, entry in self._language.toc.table().items():
            data = self._kept.get(source_key(entry)) if wanted and name not in texts.base else None
            has_some = wanted.intersection(
                PLACEHOLDER.findall((data or b"").decode(errors="replace"))
            )
            if has_some and (sketch := Sketch.parse(data)):
                pairs = pair_across({name: vocabulary.lines(sketch)}, {name: self._lines(name)})
                vocabulary.learn(pairs, self._quiet)
                wanted = vocabulary.unknown(wanted - sketch.placeholders.keys())

    def _blocks(self, name: str) -> list[Block]:
        return self._language.txt[name].blocks()

    def _lines(self, name: str) -> list[Line]:
        return stored_lines(self._language, self._blocks(name))

    def _write(self, name: str, blocks: list[Block] | None) -> None:
        item = f"{self._language.id}/txt/{name}"
        self._language.store.write(item, None if blocks is None else _dump_sentences(blocks))


def _warn(name: str, rows: list[Row], texts: _Round) -> None:
    judge = texts.judges[name]
    if len(texts.base[name]) > 1 and not any(row.base and row.theirs for row in rows):
        message = "the file has none of its sentences; if that is another text, run `slf undo`"
        judge.notes.append(("all-new", message + " and import it with --as-new"))
        judge.report(f"text {name}")
    for number, row in enumerate(rows if name in texts.tiered else (), 1):
        found = disagreements(row.base, row.theirs) if row.base and row.theirs else ()
        judge.notes += [(DISAGREEMENT, message) for message in found]
        judge.report(f"{name}.{number}")


def _entry(
    arrival: Arrival, old: Block, former: Sketch | None, sketch: Sketch, judge: Judge
) -> Block:
    """Return a text's keys for the toc, with the source's changes to them."""

    def said(block: Block) -> dict[str, str]:
        fields = fields_of(block, ("id", "ch")).items()
        return {key: value for key, value in fields if not key.startswith(keys.IMPORT)}

    # A source that has shrunk to one text says nothing of the aggregate around it.
    is_silent = arrival.children and not arrival.text.items
    fields = said(sketch.toc if arrival.is_new else old)
    if not (arrival.is_new or is_silent):
        fields = judge.fields(said(former.toc if former else old), fields, said(sketch.toc))
    judge.report(f"text {arrival.name}")
    entry = block_of(arrival.name, fields)
    children = arranged((old.get("ch") or "").split(), arrival.children)
    if former and (listed := former.toc.get("ch")):
        given = [child for child, _ in arrival.children if child in children]
        children = merged_order(listed.split(), children, given)[0]
    entry.put("ch", " ".join(children))
    return entry
