"""Repairing what can be repaired without a person's judgement."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from slfcorpus.corpus import documents
from slfcorpus.corpus._alignment import (
    ANCHOR,
    UNPLACED,
    anchored,
    edited_keys,
    has_moved,
    with_tokens,
)
from slfcorpus.corpus._spread import SPAN
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.documents import Sentences, is_usual, to_ascii, tokens_of
from slfcorpus.corpus.escapes import ESCAPE, code_points, expand
from slfcorpus.corpus.language import Language, parse_langs
from slfcorpus.corpus.records import read_value
from slfcorpus.corpus.sentence import SPACING, Sentence, unusual_spacing
from slfcorpus.corpus.spelling import cover, stored_forms
from slfcorpus.corpus.text import Text
from slfcorpus.corpus.toc import parse_toc
from slfcorpus.errors import CycleError, FormatError, Problem, SlfError
from slfcorpus.interlinear._renaming import Renaming, rename
from slfcorpus.maintain._remarks import mark_remarks
from slfcorpus.maintain.checks import check
from slfcorpus.maintain.checks.entries import has_attached_punctuation
from slfcorpus.maintain.checks.items import holds_forms
from slfcorpus.maintain.checks.languages import language_folders
from slfcorpus.maintain.spelling import split_designator
from slfcorpus.store.blocks import Block
from slfcorpus.store.decoding import decode
from slfcorpus.store.store import Store

_LINE = re.compile(r"(?m)^([ \t]*)(\S*)(.*)$")
_PER_TOKEN = re.compile(rb"\n(wa?\.|ug|guess|span)")
_LINE_FAULTS = ("encoding", "non-ascii", "key-case", "bad-escape")


def fix(corpus: Corpus, lang: str | None = None, encoding: str | None = None) -> list[Problem]:
    """Make the safe repairs in one transaction, and return a `Problem` that describes each.

    A repair that could not be made has the code `blocked`. `lang` limits the repairs as it limits
    `check`. `encoding` is the encoding of the items that are not UTF-8.
    """
    store = corpus.store
    done: list[Problem] = []
    with corpus.transaction():
        problems = check(corpus, lang)
        codes = {(problem.code, problem.file) for problem in problems}
        typed: dict[str, set[str]] = {}
        for item in store.names():
            own = {code for code in _LINE_FAULTS if (code, store.label(item)) in codes}
            if own and ("conflict-marker", store.label(item)) not in codes:
                forms = typed.setdefault(item.partition("/")[0], set())
                done += _fix_lines(store, item, own, encoding, forms)
        for name in [lang] if lang else language_folders(store):
            folder = Path(store.label(name))
            own = {code for code, file in codes if Path(file or "").is_relative_to(folder)}
            try:
                done += _list_items(corpus, name)
                if name in corpus:
                    with corpus.transaction():
                        done += list(_realign(corpus[name], codes))
                    with corpus.transaction():
                        done += list(_fix_forms(corpus[name], own, typed.get(name, set())))
            except (FormatError, CycleError) as error:
                message = f"more may be repaired in {name} once this is: {error.message}"
                done.append(Problem("blocked", "note", message, error.file, error.line))
    return done


def _fixed(code: str, message: str, store: Store, item: str) -> Problem:
    return Problem(code, "note", message, store.label(item))


def _fix_lines(
    store: Store, item: str, faults: set[str], encoding: str | None, typed: set[str]
) -> list[Problem]:
    """Mend an item line by line. The forms that were typed in Unicode are added to `typed`."""
    done: list[Problem] = []
    data = store.read(item) or b""
    try:
        text = _decoded(data, store.label(item), encoding if "encoding" in faults else None, done)
    except FormatError as error:
        remedy = error.remedy and error.remedy.replace("import it", "run this again")
        return [Problem("blocked", "note", error.message, error.file, error.line, remedy)]
    is_rom, lines, counts = item.startswith("roms/"), [], Counter[str]()
    for indent, key, rest in _LINE.findall(text):
        line = indent + key + rest
        if not is_rom and key != key.lower() and key.lower() in _known_keys(item):
            key = key.lower()
            counts["key-case"] += 1
        if not is_rom and holds_forms(item, key):
            typed.update(to_ascii(form) for form in rest.split() if not form.isascii())
            split = ESCAPE.sub(_one_escape_each, rest)
            counts["bad-escape"] += split != rest
            rest = split
        # A key that is not ASCII is a mistake that an escape would hide.
        mended = to_ascii(indent + key + rest) if key.isascii() or key[0] == "#" else line
        counts["non-ascii"] += mended != indent + key + rest
        lines.append(mended)
    store.write(item, "\n".join(lines).encode())
    if "encoding" in faults or (
        not counts["non-ascii"] and text.isascii() and "non-ascii" in faults
    ):
        done.append(_fixed("encoding", "saved as ASCII", store, item))
    for code, verb in (
        ("non-ascii", "wrote Unicode as keystrokes or escapes"),
        ("key-case", "put the key in lower case"),
        ("bad-escape", "gave each code point of a form its own escape"),
    ):
        if number := counts[code]:
            done.append(_fixed(code, f"{verb} on {number} line{'s' * (number > 1)}", store, item))
    return done


def _decoded(data: bytes, file: str, encoding: str | None, done: list[Problem]) -> str:
    if encoding and b"\0" not in data:
        lines = []
        # A line that is UTF-8 was added by another editor than the rest.
        for line in data.splitlines():
            try:
                lines.append(line.decode())
            except UnicodeDecodeError:
                lines.append(decode(line, file, encoding))
        return decode("".join(line + "\n" for line in lines).encode(), file)
    remedy = "If its letters now look wrong, use `slf undo`, and fix it again with --encoding."
    return decode(data, file, encoding, lambda guess: done.append(guess._replace(remedy=remedy)))


def _known_keys(item: str) -> frozenset[str]:
    by_name = {
        "langs": documents.LANGUAGE_KEYS,
        "toc": documents.TOC_KEYS,
        "lexicon": documents.ENTRY_KEYS,
        "index": frozenset[str](),
    }
    return documents.SENTENCE_KEYS if "/txt/" in item else by_name[item.rpartition("/")[2]]


def _one_escape_each(match: re.Match[str]) -> str:
    letters = expand(match[0])
    return "".join(map(code_points, letters)) if " " in match[0] != letters else match[0]


def _list_items(corpus: Corpus, name: str) -> Iterator[Problem]:
    store = corpus.store
    if name.lower() not in map(str.lower, corpus):
        if not store.stamp(f"{name}/toc") and not store.stamp(f"{name}/lexicon"):
            return
        store.edit("langs", parse_langs).add(name, [("name", name)])
        yield _fixed("unlisted-language", f"listed the language {name}", store, "langs")
    item = f"{name}/toc"
    for text in store.ids(f"{name}/txt"):
        if text.isdigit() and text not in store.load(item, parse_toc):
            store.edit(item, parse_toc).add(text)
            yield _fixed("unlisted-text", f"listed text {text}", store, item)


def _realign(language: Language, faults: set[tuple[str, str | None]]) -> Iterator[Problem]:
    """Store the texts whose words were edited by hand with their lines as they are now read."""
    store = language.store
    for text in language.txt.simple():
        file = store.label(text.item)
        if not faults & {("token-count", file), ("moved-words", file)}:
            if _lacks_anchors(text):
                store.edit(text.item, Sentences)
                yield _fixed(
                    "moved-words", "added the anchors of the per-token lines", store, text.item
                )
            continue
        stored = documents.parse_item(store.read(text.item) or b"", file, documents.SENTENCE_KEYS)
        fitted = [with_tokens(b, tokens_of(b)) if b.get(SPAN) else b for b in text.blocks()]
        for number, (old, new) in enumerate(zip(stored, fitted, strict=True), 1):
            if has_moved(old) or [*_spans(old)] != [*_spans(new)]:
                store.edit(text.item, Sentences)[number - 1] = new
                message = f"fitted the per-token lines of {text.id}.{number} to its words"
                if keys := edited_keys(old):
                    message += f"; {keys} was edited too, and stays as typed"
                if new.get(UNPLACED) != old.get(UNPLACED):
                    message += f"; these have no word now: {read_value(new.get(UNPLACED) or '')}"
                yield Problem("moved-words", "note", message, file, old.line)


def _lacks_anchors(text: Text) -> bool:
    """Return whether a text has per-token lines that could not follow an edit by hand."""
    data = (text.language.store.read(text.item) or b"").replace(b"\r\n", b"\n")
    may_lack = ANCHOR.encode() not in data and is_usual(data) and _PER_TOKEN.search(data)
    return bool(may_lack) and any(anchored(block).get(ANCHOR) for block in text.blocks())


def _unanchored(corpus: Corpus, lang: str | None = None) -> int:
    """Return the number of texts whose per-token lines `fix` would tie to their words."""
    with suppress(SlfError), corpus.reading():
        languages = [corpus[lang]] if lang else corpus.values()
        return sum(_lacks_anchors(text) for each in languages for text in each.txt.simple())
    return 0


def _spans(block: Block) -> Iterator[str]:
    return (value for key, value in block if key == SPAN)


def _fix_forms(language: Language, codes: set[str], typed: set[str]) -> Iterator[Problem]:
    if typed or codes & {"same-reading", "attached-punctuation"}:
        yield from _unify_spellings(language, typed)
        yield from _split_punctuation(language)
    for item, number in mark_remarks(language.txt.simple()).items():
        yield _fixed("remarks", f"marked remarks as no words: {number:,}", language.store, item)
    if "stale-index" in codes:
        item = f"{language.id}/index"
        language.store.write(item, language.index.dump())
        yield _fixed("stale-index", "brought the index up to date", language.store, item)


def _split_punctuation(language: Language) -> Iterator[Problem]:
    orthography = language.orthography
    forms = language.forms(language.index.stored_forms())
    glued = {
        form.stored: orthography.punctuation.tokenize(form.text)
        for form in forms
        if has_attached_punctuation(orthography, form.text)
        and not language.lexicon.entry_for(form.stored)
    }
    # Where `?` or `!` begins a word or stands within one, it is a glottal stop or a click.
    letters = set(re.findall(r"[?!](?=[^\W\d])", " ".join(form.text for form in forms)))
    if doubtful := [form for form in glued if letters & set(orthography.read(form))]:
        marks = " ".join(sorted(letters))
        message = f"left {len(doubtful)} with {marks} as they are, since that may be a letter"
        remedy = f"If it is, use `slf lang set` with 'letters={marks}'."
        yield Problem("blocked", "note", message, language.store.label(language.id), None, remedy)
        glued = {form: tokens for form, tokens in glued.items() if form not in doubtful}
    words = list(dict.fromkeys(token.text for tokens in glued.values() for token in tokens))
    spelled = dict(zip(words, language.spell(words, keystrokes=False), strict=True))
    pieces = {form: [spelled[token.text] for token in tokens] for form, tokens in glued.items()}
    counts: Counter[str] = Counter()
    for location in language.index.locations(glued):
        sentence, item = language.sentence(location), language.txt[location.text].item
        block = _split(sentence, pieces)
        language.store.edit(item, Sentences)[location.sentence - 1] = block
        counts[item] += 1
    for item, number in counts.items():
        message = f"split punctuation from words in {number} sentence{'s' * (number > 1)}"
        yield _fixed("attached-punctuation", message, language.store, item)


def _split(sentence: Sentence, pieces: dict[str, list[str]]) -> Block:
    """Return the sentence's block with tokens split into their `pieces`, keeping its spacing."""
    language = sentence.language
    sources: list[int | None] = []
    spaces: list[bool] = []
    for position, (token, space) in enumerate(zip(sentence, sentence.spacing, strict=True)):
        parts = language.forms(pieces.get(token.stored, [token.stored]))
        word = next((i for i, part in enumerate(parts) if not part.is_punctuation), 0)
        sources += [position if i == word else None for i in range(len(parts))]
        spaces += [space] + [False] * (len(parts) - 1)
    tokens = [part for token in sentence for part in pieces.get(token.stored, [token.stored])]
    block = with_tokens(sentence.block, tokens, sources)
    texts = [form.text for form in language.forms(tokens)]
    block.put(SPACING, unusual_spacing(language.orthography.punctuation, texts, spaces))
    return block


def _unify_spellings(language: Language, typed: set[str]) -> Iterator[Problem]:
    """Give forms that read alike one stored spelling, and romanize those typed in Unicode."""
    table = language.lexicon.table()
    forms = language.forms(dict.fromkeys(stored_forms(language)))
    alike: dict[str, list[str]] = {}
    for form in forms:
        if not language.lexicon.orthographic(form.stored):
            alike.setdefault(form, []).append(form.stored)
    cover(language, Counter(form.text for form in forms if form.stored in typed))
    spell, renamed = language.orthography.spell, {}
    for reading, spellings in alike.items():
        entries = [each for each in spellings if each in table]
        if len(entries) < 2 and (len(spellings) > 1 or spellings[0] in typed):
            best = next((each for each in entries if each not in typed), spell(reading))
            renamed.update({each: best for each in spellings if each != best})
    for name in table:
        base, designator = split_designator(name)
        if designator and table[name].get("of") and (name in typed or base in renamed):
            best = renamed.get(base) or spell(language.orthography.read(base))
            if best + designator not in table and best + designator not in renamed.values():
                renamed[name] = best + designator
    rename(language, Renaming(renamed))
    for old, new in renamed.items():
        if old not in typed:
            yield _fixed("same-reading", f"wrote '{old}' as '{new}'", language.store, language.id)
