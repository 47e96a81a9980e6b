"""Random edits on two sides, brought together by import, `merge --base` and `merge --git`.

The texts are model-written. A plain model of them, in which each sentence has an identity that
neither the corpus nor the source shows, says what the result must be.
"""

import copy
import os
import random
import shutil
import subprocess
from collections import Counter
from dataclasses import dataclass, field
from itertools import count

import pytest

import slfcorpus
from slfcorpus import Corpus
from slfcorpus.maintain.entries import set_entry
from slfcorpus.maintain.merging import merge, merge_git
from slfcorpus.maintain.respelling import respell

SEEDS = range(int(os.environ.get("SLF_SEEDS", 30)))
ROOTS = ["ka fish", "ka eat", "mišu dog", "toku run", "sena far", "bolu goat", "nera water"]
ROOTS += ["tama rain", "kisu cat", "lipa climb", "wendo go", "sepa sun", "kuvo set", "hadi say"]
SUFFIXES = ["la PL", "u PRS", "ni GEN"]
WORDS = [(root, suffix) for root in ROOTS for suffix in SUFFIXES]
ENGLISH = ["old", "river", "woman", "night", "walks", "sees", "under", "stone", "child", "sings"]
RULES = [("k", "ḳ"), ("š", "ṣ"), ("o", "ɔ")]


@dataclass
class Model:
    """`texts` has each text's sentences by identity; `glosses` and `rules` change every word."""

    texts: dict = field(default_factory=dict)
    sentences: dict = field(default_factory=dict)
    authors: dict = field(default_factory=dict)
    glosses: dict = field(default_factory=dict)
    rules: list = field(default_factory=list)

    def spelled(self, morph):
        form = morph.split()[0]
        for old, new in self.rules:
            form = form.replace(old, new)
        return form

    def word(self, word):
        glosses = (self.glosses.get(morph, morph.split()[1]) for morph in word)
        return "-".join(map(self.spelled, word)), "-".join(glosses)

    def shown(self, name):
        sentence = self.sentences[name]
        return tuple(map(self.word, sentence["w"])), sentence["g"], sentence.get("n")

    def apply(self, kind, where, value):
        if kind in ("g", "n"):
            self.sentences[where][kind] = value
        elif kind == "word":
            self.sentences[where[0]]["w"][where[1]] = value
        elif kind == "words":
            self.sentences[where]["w"] = list(value)
        elif kind == "add":
            title, place = value[0]
            self.sentences[where] = copy.deepcopy(value[1])
            self.texts.setdefault(title, []).insert(place, where)
        elif kind in ("remove", "move"):
            [own] = [names for names in self.texts.values() if where in names]
            own.remove(where)
            own[value:value] = [where] if kind == "move" else []
        elif kind == "split":
            place, name, *translations = value
            whole = self.sentences[where]
            self.sentences[name] = {"w": whole["w"][place:], "g": translations[1]}
            whole.update(w=whole["w"][:place], g=translations[0])
            [own] = [names for names in self.texts.values() if where in names]
            own.insert(own.index(where) + 1, name)
        elif kind == "join":
            first, second = self.sentences[where], self.sentences[value[0]]
            notes = " ".join(each["n"] for each in (first, second) if each.get("n"))
            first.update(w=first["w"] + second["w"], g=value[1], n=notes or None)
            self.apply("remove", value[0], 0)
        elif kind == "gloss":
            self.glosses[where] = value
        elif kind == "author":
            self.authors[where] = value
        elif kind == "respell":
            self.rules.append(value)


def sentence(chance, numbers):
    words = [chance.choice(WORDS) for _ in range(chance.randint(4, 7))]
    return {"w": words, "g": " ".join([*chance.sample(ENGLISH, 3), f"x{next(numbers)}"])}


def first_version(chance, numbers):
    model = Model()
    for title in ("Dog", "Fish", "Rain"):
        for place in range(6):
            model.apply("add", f"s{next(numbers)}", ((title, place), sentence(chance, numbers)))
    # Every word is here twice, so that each can be typed and none is ever lost altogether.
    for place in range(2):
        model.apply("add", f"all{place}", (("List", place), {"w": WORDS, "g": f"list {place}"}))
    return model


def edits(chance, numbers, model, kinds):
    """Return edits of the model, no two of one sentence."""
    model, found = copy.deepcopy(model), []
    names = [name for name in model.sentences if name.startswith("s")]
    morphs, titles = chance.sample(ROOTS + SUFFIXES, 10), ["Dog", "Fish", "Rain"]
    for name in chance.sample(names, 9):
        kind, words, new = chance.choice(kinds), model.sentences[name]["w"], f"y{next(numbers)}"
        place = chance.randrange(len(words))
        other = chance.choice([word for word in WORDS if word not in words])
        title = chance.choice([*titles, f"Story {new}"])
        inserted, removed = (
            words[:place] + w for w in ([other, *words[place:]], words[place + 1 :])
        )
        edit = {
            "g": (name, f"{chance.choice(ENGLISH)} {new}"),
            "n": (name, f"note {new}"),
            "word": ((name, place), other),
            "words": (name, chance.choice([inserted, removed])),
            "add": (new, ((title, chance.randrange(4)), sentence(chance, numbers))),
            "remove": (name, 0),
            "move": (name, chance.randrange(4)),
            "gloss": (morphs.pop(), new),
            "author": (chance.choice(titles), new),
            "respell": (None, chance.choice(RULES)),
        }[kind]
        if not any(each[:2] == (kind, edit[0]) for each in found):
            found.append((kind, *edit))
            model.apply(*found[-1])
    return found


def sentence_of(edit):
    return edit[1][0] if edit[0] == "word" else edit[1]


def compatible(ours, theirs):
    """Drop those of their edits for which the model has no one right answer."""

    def is_unclear(mine, yours):
        kinds = {mine[0], yours[0]}
        is_same = sentence_of(mine) == sentence_of(yours)
        return is_same and (kinds in ({"words"}, {"word", "words"}, {"respell"}) or "move" in kinds)

    return [yours for yours in theirs if not any(is_unclear(mine, yours) for mine in ours)]


def apart_from(base, ours, theirs):
    """Drop their new glosses for morphs in words that we typed or removed.

    A source has no lexicon, so its new gloss is a change to its own tokens and to no others.
    """
    model, touched = copy.deepcopy(base), []
    for edit in (edit for edit in ours if edit[0] in ("word", "words", "add", "remove")):
        model.apply(*edit)
        touched += [
            w for m in (base, model) for w in m.sentences.get(sentence_of(edit), {}).get("w", [])
        ]
    touched += [w for e in theirs if e[0] == "remove" for w in base.sentences[e[1]]["w"]]
    return [e for e in theirs if e[0] != "gloss" or not any(e[1] in word for word in touched)]


def expected(base, ours, theirs):
    """Return the merged model, and their values that conflict with ours."""
    model, conflicts = copy.deepcopy(base), []
    changed = [{sentence_of(e) for e in side if e[0] != "remove"} for side in (ours, theirs)]
    for side, others in ((ours, changed[1]), (theirs, changed[0])):
        for kind, where, value in side:
            mine = next((e[2] for e in ours if e[:2] == (kind, where)), None)
            if kind == "remove" and where in others:
                conflicts.append("removed")
            elif side is theirs and mine is not None and mine != value:
                conflicts.append(value if isinstance(value, str) else "a word")
            elif side is ours or mine is None:
                model.apply(kind, where, value)
    return model, conflicts


def write_source(model, path, chance=None):
    titles, lines = list(model.texts), []
    if chance:
        chance.shuffle(titles)
    for title in titles:
        lines.append(f"\\id {title}")
        for number, name in enumerate(model.texts[title], 1):
            words, translation, note = model.shown(name)
            rows = [[form.replace("-", "") for form, _ in words], *zip(*words, strict=True)]
            cells = ("".join(cell.replace("-", " -").ljust(24) for cell in row) for row in rows)
            lines += [
                f"\\ref {number}",
                *map(" ".join, zip(("\\tx", "\\mb", "\\ge"), cells, strict=True)),
            ]
            lines += [f"\\ft {translation}", *[f"\\nt {note}"] * bool(note), ""]
    path.write_text("\n".join(lines), encoding="utf-8")


def change_corpus(folder, base, own):
    """Make the edits with the library, as a person would."""
    language, model = Corpus(folder)["qaa"], copy.deepcopy(base)

    def text(title):
        found = (each for each in language.txt.values() if each.title == title)
        return next(found, None) or language.txt.add(title=title)

    def analyses():
        return dict(zip(WORDS, text("List")[0].analyses, strict=True))

    def forms(words):
        return [analyses()[word].sense for word in words]

    for edit in own:
        kind, where, value = edit
        name, before = sentence_of(edit), copy.deepcopy(model.texts)
        model.apply(*edit)
        title = next((title for title, names in before.items() if name in names), None)
        place = title and before[title].index(name)
        if kind in ("g", "n"):
            text(title).change(place, **{kind: value})
        elif kind in ("word", "words"):
            text(title).change(place, forms(model.sentences[name]["w"]))
        elif kind == "add":
            text(value[0][0]).insert(value[0][1], forms(value[1]["w"]), g=value[1]["g"])
        elif kind in ("split", "join"):
            first = model.sentences[name]
            text(title).change(place, forms(first["w"]), g=first["g"])
            if kind == "split":
                text(title).insert(place + 1, forms(model.sentences[value[1]]["w"]), g=value[3])
            else:
                del text(title)[place + 1]
        elif kind in ("remove", "move"):
            file = folder / text(title).item
            blocks = file.read_text().strip().split("\n\n")
            moved = blocks.pop(place)
            blocks[value:value] = [moved] if kind == "move" else []
            file.write_text("\n\n".join(blocks) + "\n")
        elif kind == "gloss":
            word = next(word for word in WORDS if where in word)
            set_entry(language, analyses()[word].morphs[word.index(where)].sense, {"g": value})
        elif kind == "author":
            text(where).metadata["au"] = value
        else:
            respell(language, dict([value]))


def stored(folder):
    texts = Corpus(folder)["qaa"].txt.simple()
    assert len({text.title for text in texts}) == len(texts)
    return {
        text.title: [
            (
                tuple((word.segmentation, word.gloss) for word in each.analyses),
                each.translation,
                each.block.get("n"),
            )
            for each in text
        ]
        for text in texts
    }


def by_import(folder, base, ours, theirs, chance):
    change_corpus(folder, base, ours)
    source = copy.deepcopy(base)
    for edit in theirs:
        source.apply(*edit)
    write_source(source, folder.parent / "all.txt", chance)
    return lambda: slfcorpus.import_files(folder, folder.parent / "all.txt", replace=True).problems


def by_base(folder, base, ours, theirs, chance):
    slfcorpus.write_zip(folder, folder.parent / "sent.zip")
    other = shutil.copytree(folder, folder.parent / "theirs")
    change_corpus(folder, base, ours)
    change_corpus(other, base, theirs)
    sent = Corpus(folder.parent / "sent.zip")
    return lambda: merge(Corpus(folder), Corpus(other), base=sent).problems


def by_git(folder, base, ours, theirs, chance):
    def git(*arguments, check=True):
        settings = ["-c", "user.name=A", "-c", "user.email=a@example.org", "-C", folder]
        return subprocess.run(["git", *settings, *arguments], check=check, capture_output=True)

    def commit(*own):
        change_corpus(folder, base, own)
        git("add", "-A")
        git("commit", "--allow-empty", "-m", "work")

    def run():
        problems = merge_git(Corpus(folder)).problems
        assert not git("diff", "--name-only").stdout
        assert not git("ls-files", "--unmerged", "--others", "--exclude-standard").stdout
        return problems

    git("init", "-b", "main")
    commit()
    git("checkout", "-b", "theirs")
    commit(*theirs)
    git("checkout", "main")
    commit(*ours)
    git("merge", "--no-commit", "theirs", check=False)
    return run


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("way", [by_import, by_base, by_git])
def test_every_edit_arrives_or_is_named_and_a_second_time_changes_nothing(
    way, seed, tmp_path, items
):
    if way is by_git and not shutil.which("git"):
        pytest.skip("needs git")
    chance, numbers, folder = random.Random(seed), count(), tmp_path / "c"
    base = first_version(chance, numbers)
    write_source(base, tmp_path / "all.txt")
    slfcorpus.import_files(folder, tmp_path / "all.txt", lang="qaa")
    assert stored(folder) == {t: list(map(base.shown, names)) for t, names in base.texts.items()}

    kinds = ["g", "g", "n", "word", "word", "words", "add", "remove", "gloss"]
    ours = edits(chance, numbers, base, [*kinds, "respell", "author"])
    more = ["move"] if way is by_import else ["move", "respell", "author"]
    theirs = compatible(ours, edits(chance, numbers, base, kinds + more))
    theirs = apart_from(base, ours, theirs) if way is by_import else theirs
    model, conflicts = expected(base, ours, theirs)
    bring_together = way(folder, base, ours, theirs, chance)
    problems = bring_together()

    found = stored(folder)
    wanted = {title: list(map(model.shown, names)) for title, names in model.texts.items()}
    flat = [Counter((t, s) for t, own in side.items() for s in own) for side in (found, wanted)]
    assert not (flat[0] - flat[1]) + (flat[1] - flat[0]), (ours, theirs)
    authors = {text.title: text.metadata.get("au") for text in Corpus(folder)["qaa"].txt.values()}
    assert model.authors.items() <= authors.items()
    their_order = copy.deepcopy(base)
    for edit in theirs:
        their_order.apply(*edit)
    for title, names in their_order.texts.items():
        places = [found[title].index(model.shown(n)) for n in names if n in model.texts[title]]
        assert places == sorted(places)

    named = [problem.message for problem in problems if problem.code == "conflict"]
    assert bool(named) == bool(conflicts), named
    for value in conflicts:
        assert any(value in message for message in named), (value, named)
    assert not [p for p in slfcorpus.check(folder) if p.severity == "error"]

    before = items(folder)
    bring_together()
    assert items(folder) == before


@pytest.mark.parametrize("seed", SEEDS[::3])
@pytest.mark.parametrize("way", [by_import, by_base])
@pytest.mark.parametrize("we_divide", [False, True])
def test_edits_follow_their_words_when_the_other_side_splits_and_joins_sentences(
    way, we_divide, seed, tmp_path, items
):
    chance, numbers, folder = random.Random(seed), count(), tmp_path / "c"
    base = first_version(chance, numbers)
    write_source(base, tmp_path / "all.txt")
    slfcorpus.import_files(folder, tmp_path / "all.txt", lang="qaa")
    corrections, cuts = edits(chance, numbers, base, ["word", "word", "n"]), []
    for names in (base.texts[title] for title in ("Dog", "Fish", "Rain")):
        for first, second in zip(names[::2], names[1::2], strict=True):
            new, name = f"z{next(numbers)}", chance.choice([first, second])
            place = chance.randint(2, len(base.sentences[name]["w"]) - 2)
            split = ("split", name, (place, new, f"first {new}", f"second {new}"))
            cuts.append(chance.choice([split, ("join", first, (second, f"both {new}"))]))
    model = copy.deepcopy(base)
    for edit in corrections + cuts:
        model.apply(*edit)
    sides = (cuts, corrections) if we_divide else (corrections, cuts)
    bring_together = way(folder, base, *sides, chance)

    assert not [each for each in bring_together() if each.code == "conflict"]
    assert stored(folder) == {t: list(map(model.shown, names)) for t, names in model.texts.items()}
    before = items(folder)
    bring_together()
    assert items(folder) == before
