"""Changing how entries relate: variants, senses, and two entries made one."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from slfcorpus.corpus._senses import SenseNumbers
from slfcorpus.corpus.documents import Sentences, tokens_of
from slfcorpus.corpus.forms import DESIGNATOR, Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import LINKS, Entry, parse_lexicon
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.errors import ConflictError, NotFoundError, UsageError
from slfcorpus.interlinear._analyser import Analyser
from slfcorpus.interlinear._placing import conflicts
from slfcorpus.interlinear._renaming import Renaming, rename
from slfcorpus.interlinear.dictionary.keys import SOURCE
from slfcorpus.interlinear.keys import LAYOUT, UNGLOSSED
from slfcorpus.interlinear.tiers import read_positions, write_positions
from slfcorpus.maintain.spelling import Speller
from slfcorpus.search.concordance import _occurrences
from slfcorpus.search.patterns import OneOf
from slfcorpus.search.scope import EVERYTHING
from slfcorpus.store.blocks import Block


class Unglossed(NamedTuple):
    """A `form`, how many of its `tokens` have no gloss, and where the `first` of them is."""

    form: Form
    tokens: int
    first: Location


def content(block: Block) -> dict[str, str]:
    """Return what an entry says, apart from how it is spelled."""
    return {key: value for key, value in block if value and key not in ("id", "of")}


def disagreements(one: Block, other: Block) -> list[str]:
    """Return the keys that keep two entries from being one. A variant can hold nothing else."""
    ours, theirs = content(one), content(other)
    both = {**ours, **theirs}
    if "cf" in both and (both.keys() - {"cf", "ty"} or one.get("of")):
        return ["cf"]
    return conflicts(one, theirs)


def absorb(block: Block, other: Block) -> None:
    """Give an entry the keys of another that it lacks."""
    for key, value in content(other).items():
        block.put(key, block.get(key) or value)


def check_links(language: Language, names: Iterable[str]) -> None:
    """Raise if a link from one of these entries leads back to it."""
    names = list(names)
    for key in LINKS:
        language.lexicon.follow(names, key)


def add_entry(language: Language, form: str, fields: Mapping[str, str]) -> Entry:
    """Add and return an entry. A sense's written form gets an empty one too, if it has none."""
    with language.corpus.transaction():
        entry = language.lexicon.add(form, **{k: v for k, v in fields.items() if k == "of"})
        return set_entry(language, entry.form, fields)


def set_entry(language: Language, form: str, fields: Mapping[str, str | None]) -> Entry:
    """Change an entry's keys, and return it. A value of None removes its key.

    A form that is in the texts but has no entry gets one.
    """
    lexicon = language.lexicon
    with language.corpus.transaction():
        if form not in lexicon and form in language.index:
            lexicon.add(language.resolve(form)[0])
        entry = lexicon[form]
        if fields.get("of") and not DESIGNATOR.search(entry.form.stored):
            message = f"'{entry.form}' is no sense, and 'of' would change how it is written"
            raise UsageError(message, remedy="Use `slf lex split`, or `slf respell`.")
        entry.change(fields)
        for key in fields.keys() & {"cf", "of"}:
            for target in language.forms(lexicon.links(entry.form.stored, key)):
                if key == "of" and not lexicon.entry_for(target.stored):
                    lexicon.add(target)
                set_entry(language, target, {})
        return entry


def remove_entry(language: Language, form: str) -> None:
    """Remove an entry, unless another entry links to it, or it is a sense that a text uses."""
    with language.corpus.transaction():
        found = language.lexicon[form].form
        if senses := language.lexicon.senses(found):
            message = f"'{found}' still has the senses {', '.join(senses)}"
            raise ConflictError(message, remedy="Merge or remove those first.")
        del language.lexicon[found]


def mark_variant(language: Language, form: str, canonical: str) -> Entry:
    """Make a form a variant, and return its entry. What that said moves to the canonical form's.

    A variant cannot have parts, so one that is divided otherwise keeps its entry as a new sense.
    """
    lexicon = language.lexicon
    with language.corpus.transaction():
        target = lexicon.canonical(set_entry(language, canonical, {}).form)
        entry = set_entry(language, form, {}) if form in lexicon else lexicon.add(form)
        if entry.form.stored == target.stored:
            raise ConflictError(f"'{entry.form}' cannot be a variant of itself, or of its variant")
        if entry.block.get("of"):
            remedy = "Use `slf lex merge`, or mark its written form."
            raise ConflictError(f"the sense '{entry.form}' cannot be a variant", remedy=remedy)
        moving = Block(pair for pair in entry.block if pair[0] not in ("cf", "ty"))
        keys = set(disagreements(moving, lexicon.block(target.stored) or Block()))
        if "pp" in keys and keys <= {"pp", LAYOUT}:
            sense = SenseNumbers(language).new(entry.form.stored)
            pairs = [("of", entry.form.stored), *content(entry.block).items()]
            language.store.edit(lexicon.item, parse_lexicon).add(sense, pairs)
        else:
            _combine(language, moving, target)
        entry.change(dict.fromkeys(content(moving)))
        entry["cf"] = lexicon[canonical].form
        check_links(language, [target.stored])
        return entry


def _combine(language: Language, block: Block, target: Form, force: bool = False) -> None:
    table = language.store.edit(language.lexicon.item, parse_lexicon)
    kept = table.setdefault(target.stored, Block([("id", target.stored)]))
    keys = disagreements(kept, block)
    if keys and not force:
        fault, remedy = f"differ in {', '.join(keys)}", "Make them agree with `slf lex set` first."
        if SOURCE in keys:
            fault = "are both a dictionary's own, and one's data would be lost"
            remedy = "If that is meant, use `slf lex merge --force`, or remove one first."
        message = f"'{language.form(block.get('id') or '')}' and '{target}' {fault}"
        raise ConflictError(
            message, language.store.label(language.lexicon.item), block.line, remedy
        )
    if keys != ["cf"]:
        absorb(kept, block)


def merge_entries(language: Language, form: str, into: str, force: bool = False) -> Entry:
    """Make two entries one: every use of `form` becomes `into`.

    Where they disagree, that is an error; with `force`, the values of `into` stay.
    """
    lexicon = language.lexicon
    with language.corpus.transaction():
        if form not in lexicon and form in language.index:
            remedy = "To change the word in the texts, use `slf respell`."
            raise NotFoundError(f"'{form}' has no entry", remedy=remedy)
        old, new = lexicon[form].form, lexicon[into].form
        # Two entries that read the same are told apart by their keystrokes.
        if old == new and {form, into} <= lexicon.table().keys():
            old, new = language.forms([form, into])
        if old in lexicon.wholes(new) or new in lexicon.wholes(old):
            raise ConflictError(f"one of '{old}' and '{new}' is a part of the other")
        if old.stored == new.stored:
            raise UsageError(f"'{old}' cannot be merged with itself")
        table = language.store.edit(lexicon.item, parse_lexicon)
        gone = table.pop(old.stored)
        gone[:] = [pair for pair in gone if pair != ("cf", new.stored)]
        kept = table[new.stored]
        kept[:] = [pair for pair in kept if pair != ("cf", old.stored)]
        _combine(language, gone, new, force)
        forms = {old.stored: new.stored}
        if kept.get("of") == old.stored:
            # A sense that takes in its written form's entry takes its place too.
            kept.put("of", None)
            forms = {new.stored: old.stored}
        elif senses := [name for name, block in table.items() if block.get("of") == old.stored]:
            written, speller = lexicon.orthographic(new.stored) or new.stored, Speller(language, [])
            for name in senses:
                forms[name] = speller.new_sense(written)
                table[name].put("of", written)
        rename(language, Renaming(forms, {old.stored: (old.text, new.text)}))
        merged = forms.get(new.stored, new.stored)
        check_links(language, [merged])
        return Entry(lexicon, merged)


def split_sense(
    language: Language, form: str, locations: Sequence[str], fields: Mapping[str, str]
) -> Entry:
    """Make a new sense, and use it at these places: `2.1`, or `2.1.4` for the fourth token.

    Where the form is a part of the word there, that word gets a sense with the new part.
    """
    lexicon = language.lexicon
    with language.corpus.transaction():
        old = set_entry(language, form, {}).form
        written = lexicon.orthographic(old.stored) or old.stored
        alike = {old.stored, *(each.stored for each in language.resolve(form))}
        holders = set(lexicon.follow_back(list(alike), "pp"))
        places = [_places(language, old, holders, each) for each in dict.fromkeys(locations)]
        speller = Speller(language, [])
        table = language.store.edit(lexicon.item, parse_lexicon)
        sense = speller.new_sense(written)
        table.add(sense, [("of", written)])
        forms = dict.fromkeys(alike, sense)

        def renamed(name: str) -> str:
            if name in holders and name not in forms:
                whole = lexicon.orthographic(name) or name
                copy = Block(content(table[name]).items())
                copy.put("pp", " ".join(map(renamed, lexicon.links(name, "pp"))))
                forms[name] = speller.new_sense(whole)
                table.add(forms[name], [("of", whole), *copy])
            return forms.get(name, name)

        for sentence, positions in places:
            item = language.txt[sentence.location.text].item
            block = language.store.edit(item, Sentences)[sentence.location.sentence - 1]
            _replace_tokens(block, {p: renamed(sentence[p].stored) for p in positions})
        entry = Entry(lexicon, sense)
        entry.change(fields)
        return entry


def _places(
    language: Language, form: Form, holders: set[str], written: str
) -> tuple[Sentence, list[int]]:
    sentence = language.sentence(written)
    positions = [i for i, token in enumerate(sentence) if token.stored in holders]
    chosen = [p for p in positions if written.count(".") < 2 or written.endswith(f".{p + 1}")]
    if not chosen:
        there = ", ".join(f"{sentence.location}.{position + 1}" for position in positions)
        remedy = f"It is at {there}." if there else "See `slf conc --exact`; it may be a sense."
        raise NotFoundError(f"'{form}' is not at {written}", remedy=remedy)
    return sentence, chosen


def _replace_tokens(block: Block, tokens: Mapping[int, str]) -> None:
    """Put these tokens at their positions. A token that is given a sense is no longer unglossed."""
    done, size = 0, len(tokens_of(block))
    for line, (key, value) in enumerate(block):
        if key == "w":
            old = value.split()
            block[line] = key, " ".join(tokens.get(i, each) for i, each in enumerate(old, done))
            done += len(old)
    left = sorted(read_positions(block.get(UNGLOSSED), size) - tokens.keys())
    if read_positions(block.get(UNGLOSSED), size) & tokens.keys():
        block.put(UNGLOSSED, write_positions(left, size) if left else None)


def left_unglossed(language: Language, form: Form) -> list[Location]:
    """Return where a glossed form has no gloss, since its source left the word unglossed."""
    with language.store.reading():
        analyse = Analyser.of(language).analyse
        test = OneOf([form.stored], lambda token: None if analyse(token).gloss else "form")
        return [location for location, _, own in _occurrences(language, [test]) for _ in own]


def unglossed(language: Language) -> list[Unglossed]:
    """Return the words of the texts that have no gloss, the most frequent first."""
    counts, first, found = Counter[str](), dict[str, Location](), dict[Form, Unglossed]()
    with language.store.reading():
        for text, lines in EVERYTHING.lines(language, detailed=True):
            for number, tokens, _ in lines:
                first.update({t: Location(text, number) for t in tokens if t not in first})
                counts.update(tokens)
        for token, word in Analyser.of(language).vocabulary(counts).items():
            if not (word.is_punctuation or word.gloss):
                alike = found.get(word.sense) or Unglossed(word.sense, 0, first[token])
                found[word.sense] = alike._replace(tokens=alike.tokens + counts[token])
    return sorted(found.values(), key=lambda each: -each.tokens)
