"""Changing the spelling of one form, or of all by rules, everywhere at once."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from slfcorpus.corpus._arguments import choice
from slfcorpus.corpus.escapes import unescape
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import parse_lexicon
from slfcorpus.corpus.records import read_value, stored_value
from slfcorpus.corpus.romanization import clusters
from slfcorpus.corpus.spelling import stored_forms
from slfcorpus.errors import ConflictError, FormatError, NotFoundError, Problem, UsageError, _listed
from slfcorpus.interlinear._renaming import Renaming, rename
from slfcorpus.interlinear.keys import type_and_lang
from slfcorpus.interlinear.model import TRANSCRIPT, TRANSCRIPTION
from slfcorpus.maintain.entries import absorb, check_links, disagreements
from slfcorpus.maintain.spelling import Speller, split_designator
from slfcorpus.store.blocks import Block
from slfcorpus.store.decoding import read_file
from slfcorpus.store.spreadsheet import read_rows

_HEADINGS = (["new", "old"], ["from", "to"])
_ARROWS = ("->", "→", "=>", ">", "=")
_MOST_NAMED = 10
_HEADWORD = re.compile(r"(lemma|dict\.entry/(variant|citation))(#\d+)?")


class Clash(StrEnum):
    """What to do when respelling gives two entries the same form.

    `refuse` raises `ConflictError`, `senses` keeps both as senses, and `merge` joins those that
    agree and keeps the others as senses.
    """

    refuse = "refuse"
    senses = "senses"
    merge = "merge"


class Respelled(NamedTuple):
    """The result of `respell` or `respell_form`.

    Attributes:
        forms: The old text of each changed form, mapped to its new text.
        problems: Notes and warnings, such as unused rules and entries that were merged.
    """

    forms: dict[str, str]
    problems: list[Problem]


def respell_form(
    language: Language, old: str, new: str, clash: Clash | str = Clash.refuse
) -> Respelled:
    """Respell one form and its senses in all texts and the lexicon, and return a `Respelled`.

    Words that have the form as a part keep their spelling. `clash`, a `Clash` or its name, says
    what to do if two entries get the same form.
    """
    with language.corpus.transaction():
        form = language.resolve(old)[0]
        text = _new_text(language, form.text, new)
        if form.text not in _words(language).values():
            remedy = "To change letters within forms, use --rule OLD=NEW."
            raise NotFoundError(f"'{old}' is not a word of {language.id}", remedy=remedy)
        if form != form.text:
            remedy = f"Respell '{form.text}', which brings its senses."
            raise UsageError(f"'{form}' is a sense", remedy=remedy)
        wholes = [whole for whole in language.lexicon.wholes(form) if form.text in whole.text]
        split = language.orthography.punctuation.split_edges

        def convert(each: str) -> str:
            before, word, after = ("", each, "") if each == form.text else split(each)
            return before + text + after if word == form.text else each

        done = _respell(language, convert, choice(Clash, clash, "clash"))
        if wholes:
            message = f"the words that it is a part of keep their spelling: {_some(wholes)}"
            done.problems.append(Problem("wholes", "note", message))
        return done


def respell(
    language: Language, rules: Mapping[str, str], clash: Clash | str = Clash.refuse
) -> Respelled:
    """Respell every word and morph by `rules`, and return a `Respelled`.

    `rules` maps old letters to new ones. All rules apply at once, the longest match first. A rule
    matches whole letters, so `s` leaves `š` alone, but a rule for a diacritic matches on any
    letter. `clash`, a `Clash` or its name, says what to do if two entries get the same form.
    """
    with language.corpus.transaction():
        words = set(_words(language).values())
        letters = _decomposed(" ".join(words))
        table = {}
        for old, new in rules.items():
            is_keystrokes = old.isascii() and old not in letters
            old = language.orthography.read(old) if is_keystrokes else unescape(old)
            if not old:
                raise UsageError("a rule needs letters to replace")
            table[_decomposed(old)] = _new_text(language, old, new)
        convert = _converter(table)
        done = _respell(language, convert, choice(Clash, clash, "clash"))
        kept = {c for word in words for c in clusters(word) if convert(c) == c}
        for old in table:
            if all(_converter({old: ""})(word) == word for word in words):
                done.problems.append(Problem("unused-rule", "warning", f"no form has '{old}'"))
            near = [
                c for c in kept if c != _composed(old) and old.lower() in _decomposed(c).lower()
            ]
            if near:
                message = f"these letters are not '{_composed(old)}' and stay: {_some(near)}"
                remedy = "Give each a rule of its own to change it."
                done.problems.append(Problem("near-letter", "note", message, remedy=remedy))
        return done


def read_rules(path: Path, encoding: str | None = None) -> tuple[dict[str, str], list[Problem]]:
    """Return the rules in a file, and any warnings about its encoding.

    Each line has the old and the new letters, divided by a tab, comma, semicolon or spaces.
    """
    problems: list[Problem] = []
    text = re.sub(r"(?m)^#.*", "", read_file(path, encoding, problems.append))
    rows = read_rows(text, str(path), _is_heading)
    heading = rows[0][1] if rows else []
    rules: dict[str, str] = {}
    for line, cells in rows[1:] if heading else read_rows(text, str(path), lambda cells: True):
        cells = cells[:2] if heading else " ".join(cells).split()
        if len(cells) == 3 and cells[1] in _ARROWS:
            del cells[1]
        if len(cells) != 2 or any(len(cell.split()) != 1 for cell in cells):
            remedy = "Write the old letters, a tab, and the new ones; \\: stands for none."
            raise FormatError("this is not a rule", str(path), line, remedy)
        old, new = cells[::-1] if heading and heading[0].lower().startswith("new") else cells
        if rules.setdefault(old, new) != new:
            raise FormatError(f"'{old}' has two rules", str(path), line, "Remove one.")
    if not rules:
        raise FormatError("the file has no rules", str(path), 1, "Write one on each line.")
    return rules, problems


def _new_text(language: Language, old: str, new: str) -> str:
    """Return the replacement `new` in Unicode, reading ASCII as keystrokes.

    If those keystrokes would only spell `old` again, as `sh` may spell `š`, they are taken
    literally.
    """
    read = language.orthography.read(new)
    return read if new.isascii() and read != _composed(old) else _composed(unescape(new))


def _is_heading(cells: list[str]) -> bool:
    return sorted(cell.lower().partition(" ")[0] for cell in cells[:2]) in _HEADINGS


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _decomposed(text: str) -> str:
    """Return `text` with diacritics split from their letters, but Hangul syllables whole."""
    text = unicodedata.normalize("NFD", text)
    return re.sub("[\u1100-\u11ff]+", lambda jamo: _composed(jamo[0]), text)


def _some(names: Collection[str]) -> str:
    return _listed(sorted(names), _MOST_NAMED)


def _converter(table: Mapping[str, str]) -> Callable[[str], str]:
    olds = sorted(table, key=len, reverse=True)

    def convert(text: str) -> str:
        letters, pieces, done = _decomposed(text), [], 0
        if not any(old in letters for old in olds):
            return text
        while done < len(letters):
            old = next((old for old in olds if _stands_at(old, letters, done)), None)
            pieces.append(letters[done] if old is None else table[old])
            done += len(old or "x")
        return _composed("".join(pieces))

    return convert


def _stands_at(old: str, letters: str, start: int) -> bool:
    following = letters[start + len(old) :][:1]
    ends_letter = not following or not unicodedata.combining(following)
    return letters.startswith(old, start) and (ends_letter or bool(unicodedata.combining(old[0])))


def _words(language: Language) -> dict[str, str]:
    """The text of each stored form that is neither a sense nor bare punctuation."""
    table = language.lexicon.table()
    written = {block.get("of") for block in table.values()}
    return {
        form.stored: form.text
        for form in language.forms(dict.fromkeys(stored_forms(language)))
        if not language.lexicon.orthographic(form.stored)
        and (not form.is_punctuation or form.stored in table or form.stored in written)
    }


def _respell(language: Language, convert: Callable[[str], str], clash: Clash) -> Respelled:
    words = _words(language)
    texts = {name: (old, new) for name, old in words.items() if (new := convert(old)) != old}
    if emptied := [old for old, new in texts.values() if not new.strip()]:
        raise ConflictError(f"nothing would be left of {_some(emptied)}", remedy="Change the rule.")
    if not texts:
        return Respelled({}, [])
    speller = Speller(language, (new for _, new in texts.values()))
    forms = {name: speller.spell(new) for name, (_, new) in texts.items()}
    table = language.lexicon.table()
    senses = {n: of for n in table if (of := language.lexicon.orthographic(n)) and of in texts}
    for name, written in senses.items():
        base, designator = split_designator(name)
        texts[name] = texts[written]
        if base == written:
            forms[name] = speller.new_sense(forms[written], designator)
    problems = _settle_clashes(language, forms, speller, clash)
    spellings = Counter(convert(text) for text in set(words.values()))
    if alike := [text for text, number in spellings.items() if number > 1]:
        message = f"words that differed are now spelled alike: {_some(alike)}"
        problems.append(Problem("alike", "note", message))
    rename(language, Renaming(forms, texts))
    check_links(language, forms.values())
    _respell_headwords(language, convert)
    changed = [text for text in language.txt.simple() if language.store.is_changed(text.item)]
    keys = {
        type_and_lang(key)[0] for text in changed for block in text.blocks() for key, _ in block
    }
    if kept := keys & {TRANSCRIPT, TRANSCRIPTION}:
        problems.append(Problem("lines", "note", f"{_some(kept)} lines keep their spelling"))
    if any("/example" in key for block in language.lexicon.table().values() for key, _ in block):
        problems.append(Problem("lines", "note", "the lexicon's examples keep their spelling"))
    return Respelled(dict(texts.values()), problems)


def _respell_headwords(language: Language, convert: Callable[[str], str]) -> None:
    """Respell the forms that entries hold as plain values: lemmas, variants and citation forms."""
    changes = [
        (name, key, new)
        for name, block in language.lexicon.table().items()
        for key, stored in block
        if _HEADWORD.fullmatch(key) and (new := convert(read_value(stored))) != read_value(stored)
    ]
    for name, key, new in changes:
        language.store.edit(language.lexicon.item, parse_lexicon)[name].put(key, stored_value(new))


def _settle_clashes(
    language: Language, forms: dict[str, str], speller: Speller, clash: Clash
) -> list[Problem]:
    """Resolve entries that would get the same ID as `clash` says, and return a note on each.

    They are merged, or one becomes a sense and its new ID is put in `forms`.
    """
    table, file = language.lexicon.table(), language.store.label(language.lexicon.item)
    owners = {name: name for name in table if name not in forms}
    pairs = [
        (n, owners[forms[n]]) for n in table if n in forms and owners.setdefault(forms[n], n) != n
    ]
    shown = {name: language.form(name) for pair in pairs for name in pair}
    if pairs and clash == Clash.refuse:
        raise ConflictError(
            "these entries would be spelled alike: "
            + _some([f"'{shown[name]}' and '{shown[owner]}'" for name, owner in pairs]),
            file,
            table[pairs[0][0]].line,
            "Use --clash senses to keep both, or --clash merge to join those that agree.",
        )
    problems, renaming = [], Renaming(dict(forms))
    for name, owner in pairs:
        table = language.store.edit(language.lexicon.item, parse_lexicon)
        new, block, kept = forms[name], table[name], table[owner]
        is_its_variant = ("cf", new) in renaming.entry(block) + renaming.entry(kept)
        for each in (block, kept):
            if ("cf", new) in renaming.entry(each):
                each[:] = [pair for pair in each if pair[0] == "id"]
        related = new in (renaming.entry(Block(block + kept)).get("pp") or "").split()
        agree = not related and not disagreements(renaming.entry(kept), renaming.entry(block))
        if is_its_variant or (agree and (clash == Clash.merge or block.get("cf"))):
            absorb(kept, block)
            del table[name]
            outcome = "were merged"
        elif block.get("cf"):
            message = f"the variant '{shown[name]}' would be spelled like '{shown[owner]}'"
            raise ConflictError(message, file, block.line, "Remove or respell it first.")
        else:
            forms[name] = speller.new_sense(new)
            block.insert(1, ("of", owner))
            outcome = f"are kept apart, the first as {language.orthography.read_sense(forms[name])}"
        message = f"'{shown[name]}' and '{shown[owner]}' {outcome}"
        problems.append(Problem("clash", "note", message))
    return problems
