"""Writing texts from their source, and taking into stored ones only what the source changed."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from slfcorpus.corpus.documents import _dump_sentences
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.toc import parse_toc
from slfcorpus.errors import Problem
from slfcorpus.interlinear import keys
from slfcorpus.interlinear._reconciling.fields import Judge, block_of, fields_of, merged_order
from slfcorpus.interlinear._reconciling.lines import Line, pair_across, stored_lines
from slfcorpus.interlinear._reconciling.sentences import Texts, Versions
from slfcorpus.interlinear._renaming import Renaming
from slfcorpus.interlinear._sketch import PLACEHOLDER, Sketch
from slfcorpus.interlinear._tier_corrections import DISAGREEMENT, disagreements, with_tiers_agreeing
from slfcorpus.interlinear._vocabulary import SourceVocabulary
from slfcorpus.interlinear.analyses import Analyses
from slfcorpus.interlinear.bare import Bare
from slfcorpus.interlinear.model import Text
from slfcorpus.interlinear.parts import Parts, arranged
from slfcorpus.store._kept import Kept
from slfcorpus.store.blocks import Block

_OTHER = "the source"
# The formats that have each sentence both as running text and word by word
_TIERED = ("eaf", "flextext")


@dataclass
class Arrival:
    """A text from the source `file`, to be stored under the ID `name` with the keys `origin`.

    `children` has an aggregate's children, and whether each is new to it. A text that comes back
    in an edited export has that as `export`; `is_blind` says that it had to be made again.
    """

    name: str
    text: Text
    origin: Block
    file: str | None
    is_new: bool = False
    children: list[tuple[str, bool]] = field(default_factory=list)
    export: Text | None = None
    is_blind: bool = False


def source_key(entry: Block) -> str:
    """Return the name of the kept copy of what a text's source last said."""
    return entry.get(keys.CONTENT) or entry.get(keys.DIGEST) or ""


def back_key(name: str, entry: Block) -> str:
    """Return the name of the kept copy of what last came back for a text in another file."""
    return f"{entry.get(keys.BACK)} {name}"


def stored_bare(entry: Block) -> Bare:
    return Bare.parse(entry.get(keys.BARE) or "")


def remember(language: Language, name: str, text: Text) -> None:
    """Keep sketches of a source that is as it was imported, if they are missing, as in a clone."""
    kept, toc = Kept(language.store, language.id), language.toc.table()
    if name not in toc or source_key(toc[name]) in kept:
        return
    parts = Parts(language, text, [toc[name].get(keys.DIGEST)], [])
    own = [(parts.former(each), each) for each in text.walk() if parts.is_unchanged(each)]
    for entry, each in [(toc[n], each) for n, each in [*own, (name, text)] if n]:
        sketch = Sketch.of(each, stored_bare(entry), language.orthography.punctuation)
        kept.put(source_key(entry), sketch.dump())


class Updater:
    """Stores arrivals within a transaction, and keeps a sketch of each for the next import."""

    def __init__(self, language: Language, problems: list[Problem]) -> None:
        self._language, self._problems = language, problems
        self._kept = Kept(language.store, language.id)
        self.analyses = Analyses(language)
        self._vocabulary = SourceVocabulary(language, self.analyses)

    def store(self, arrivals: Sequence[Arrival]) -> None:
        language, vocabulary = self._language, self._vocabulary
        toc = language.store.edit(language.toc.item, parse_toc)
        is_update = any(each.origin and not (each.is_new or each.children) for each in arrivals)
        base, ours, theirs = (dict[str, list[Line]]() for _ in range(3))
        judges, tiered = dict[str, Judge](), set[str]()
        for each in arrivals:
            name, old = each.name, toc[each.name]
            bare = Bare.of(each.text, stored_bare(old))
            bare = stored_bare(old) if each.export else bare
            judge = Judge(self._problems, _OTHER, None, not each.is_new, each.file)
            sketch = self._sketch(each.text, bare)
            former = Sketch() if each.is_new else self._base(each, old, sketch, bare)
            if former is None or each.is_blind:
                judge = judge.blind("theirs")
            if is_update and not each.children:
                judges[name], ours[name] = judge, stored_lines(language, self._blocks(name))
                base[name] = vocabulary.lines(former) if former else ours[name]
                if not each.is_new and each.origin.get(keys.IMPORT + "format") in _TIERED:
                    tiered.add(name)
                if name in tiered and (text := with_tiers_agreeing(each.text, base[name], judge)):
                    sketch = self._sketch(text, bare)
                theirs[name] = vocabulary.lines(sketch)
            else:
                self._write(name, None if each.children else self._placed(sketch))
            sketch.toc.put("ch", " ".join(child for child, _ in each.children))
            sketch.file = each.origin.get(keys.FILE) or ""
            toc[name] = _entry(each, old, former, sketch, bare, judge)
            if key := back_key(name, toc[name]) if _is_back(each) else source_key(each.origin):
                self._kept.put(key, sketch.dump())
        if judges:
            versions = Versions(base, ours, theirs)
            judge = next(each for each in judges.values() if each.names_kept)
            vocabulary.learn(versions.in_ours, judge)
            vocabulary.learn({new: old for old, new in versions.in_theirs.items()}, None)
            self._learn_from_others(base, theirs)
            for name, rows in versions.merge(vocabulary, judges).items():
                if (blocks := [row.block() for row in rows]) != self._blocks(name) or not rows:
                    self._write(name, blocks)
                for number, row in enumerate(rows if name in tiered else (), 1):
                    found = disagreements(row.base, row.theirs) if row.base and row.theirs else ()
                    judges[name].notes += [(DISAGREEMENT, message) for message in found]
                    judges[name].report(f"{name}.{number}")

    def _learn_from_others(self, base: Texts, theirs: Texts) -> None:
        """Find the entries of words that are new to these texts, and were corrected in others."""
        vocabulary, quiet = self._vocabulary, Judge([], _OTHER, None)
        old, new = (
            {t for own in e.values() for s in own for t in s.tokens} for e in (base, theirs)
        )
        wanted = vocabulary.unknown(new - old)
        for name, entry in self._language.toc.table().items():
            data = self._kept.get(source_key(entry)) if wanted and name not in theirs else None
            has_some = data and not wanted.isdisjoint(
                PLACEHOLDER.findall(data.decode(errors="replace"))
            )
            if has_some and (sketch := Sketch.parse(data)):
                ours = stored_lines(self._language, self._blocks(name))
                vocabulary.learn(pair_across({name: vocabulary.lines(sketch)}, {name: ours}), quiet)
                wanted = vocabulary.unknown(wanted - sketch.placeholders.keys())

    def finish(self) -> None:
        """Give the source's corrections to the entries that it has corrected everywhere."""
        if self._vocabulary.fold():
            self.analyses = Analyses(self._language)
            self._vocabulary = SourceVocabulary(self._language, self.analyses)

    def _sketch(self, text: Text, bare: Bare) -> Sketch:
        return Sketch.of(text, bare, self.analyses.orthography.punctuation)

    def _base(self, arrival: Arrival, old: Block, sketch: Sketch, bare: Bare) -> Sketch | None:
        """Return the version that the source's changes were made to, if it is known."""
        if source_key(old) == source_key(arrival.origin) != "":
            return Sketch(Block(sketch.toc), sketch.sentences, sketch.placeholders)
        first = Sketch.parse(self._kept.get(source_key(old)))
        first = self._sketch(arrival.export, bare) if arrival.export else first
        back = Sketch.parse(self._kept.get(back_key(arrival.name, old)))
        if not back or not (first or _is_back(arrival)):
            return first
        # Two people may each have edited one export. Then the second has not undone the first.
        is_sequel = back.file == arrival.origin.get(keys.FILE) or not arrival.export
        known = [back, first] if is_sequel and _is_back(arrival) else [first, back]
        return min(filter(None, known), key=sketch.distance)

    def _blocks(self, name: str) -> list[Block]:
        return self._language.txt[name].blocks()

    def _placed(self, sketch: Sketch) -> list[Block]:
        forms = self.analyses._place_all(sketch.placeholders)
        return list(map(Renaming(forms).sentence, sketch.sentences))

    def _write(self, name: str, blocks: list[Block] | None) -> None:
        item = f"{self._language.id}/txt/{name}"
        self._language.store.write(item, None if blocks is None else _dump_sentences(blocks))


def _is_back(arrival: Arrival) -> bool:
    return bool(arrival.origin.get(keys.BACK))


def _entry(
    arrival: Arrival, old: Block, former: Sketch | None, sketch: Sketch, bare: Bare, judge: Judge
) -> Block:
    """Return a text's keys for the toc, with the source's changes and its record of the source."""

    def said(block: Block) -> dict[str, str]:
        fields = fields_of(block, ("id", "ch")).items()
        return {key: value for key, value in fields if not key.startswith(keys.IMPORT)}

    is_part = arrival.children and not arrival.text.items
    fields = said(sketch.toc) if arrival.is_new else said(old)
    if not (arrival.is_new or is_part):
        fields = judge.fields(said(former.toc if former else old), fields, said(sketch.toc))
        judge.report(f"text {arrival.name}")
    entry = block_of(arrival.name, fields)
    children = arranged((old.get("ch") or "").split(), arrival.children)
    if former and (listed := former.toc.get("ch")):
        given = [child for child, _ in arrival.children if child in children]
        children = merged_order(listed.split(), children, given)[0]
    entry.put("ch", " ".join(children))
    if _is_back(arrival):
        entry += [pair for pair in old if pair[0].startswith(keys.IMPORT)]
        entry.put(keys.BACK, arrival.origin.get(keys.BACK))
        return entry
    entry += arrival.origin
    entry.put(keys.BARE, bare.stored())
    entry.put(keys.GLOSSED, None if arrival.text.glossable else "no")
    return entry
