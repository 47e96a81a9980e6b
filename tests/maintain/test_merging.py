import shutil

from slfcorpus import Corpus
from slfcorpus.maintain.checks import check
from slfcorpus.maintain.comparing import diff
from slfcorpus.maintain.merging import merge


def colleague(tmp_path):
    """A corpus that types ä otherwise, and uses our keystrokes for something else."""
    corpus = Corpus.init(tmp_path / "other/corpus")
    corpus.roms["german"] = {"ae": "ä", 'a"': "ą"}
    deu = corpus.add("deu", "German", rom="german")
    deu.lexicon.add("Bank", g="sandbank")
    deu.lexicon.add("Bank.1", of="Bank", g="bench")
    deu.lexicon.add("Tag", g="day", c="N")
    deu.lexicon.add("Bänke", pp="Bank -e")
    deu.txt.add(ti="Neu", audio="a.wav").append("Bär Bąr Bank Bank.1 Tag Bänke")
    deu.txt.add(ch="1")
    (tmp_path / "other/a.wav").write_bytes(b"")
    return corpus


def test_texts_are_renumbered_and_conflicts_become_senses(deu, tmp_path):
    texts, added, problems = merge(deu.corpus, colleague(tmp_path))
    assert [(t.theirs, t.ours) for t in texts] == [("1", "5"), ("2", "6")]
    assert list(deu.txt["6"][0]) == ["Bär", "Bąr", "Bank.2", "Bank", "Tag", "Bänke"]
    assert deu.index["Bär"] == [("2", 1), ("5", 1)]
    assert [deu.lexicon[f].gloss for f in ("Bank", "Bank.1", "Bank.2")] == [
        "bench",
        "bank",
        "sandbank",
    ]
    assert (deu.lexicon.parts("Bänke")[0], deu.lexicon["Tag"]["c"], added) == ("Bank.2", "N", 2)
    assert [(p.code, p.line) for p in problems] == [("entry-conflict", 1)]
    assert deu.txt["5"].audio.pathname == "other/a.wav"
    assert not [p for p in check(deu.corpus) if p.severity == "error"]


def test_merging_again_or_merging_a_copy_adds_nothing(story, deu, tmp_path, items):
    other = colleague(tmp_path)
    merge(deu.corpus, other)
    before = items(story)
    merge(deu.corpus, other)
    assert merge(deu.corpus, Corpus(shutil.copytree(story, tmp_path / "copy"))).problems == []
    assert items(story) == before


def test_opposite_links_make_no_cycle(deu, tmp_path):
    other = Corpus.init(tmp_path / "other", "deu")
    other["deu"].lexicon.add("ab", cf="cd")
    other["deu"].lexicon.add("Tag", pp="Tages")
    deu.lexicon.add("cd", cf="ab")
    deu.lexicon.add("ab")
    assert len(merge(deu.corpus, other).problems) == 2
    assert not [p for p in check(deu.corpus) if p.severity == "error"]


def test_a_whole_corpus_arrives_unchanged(sample, tmp_path):
    empty = Corpus.init(tmp_path / "empty")
    merge(empty, Corpus(sample))
    # Welsh has its few accents as escapes, and is given keys for them.
    assert [each.id for each in diff(Corpus(sample), empty)] == ["cym", "cym"]


def test_diff_pairs_sentences_around_an_insertion(story, deu, slf, tmp_path):
    slf("zip", story, tmp_path / "old.zip")
    deu.txt["2"].insert(0, "Neu")
    deu.txt["2"].change(2, g="Hi!")
    deu.lexicon["Tag"]["g"] = "daytime"
    del deu.txt["4"]
    rows = slf("diff", tmp_path / "old.zip", story, "--format", "json").json
    assert [(r["kind"], r["id"], r["change"], r["new"]) for r in rows] == [
        ("text", "4", "removed", {}),
        ("sentence", "2.1", "added", {"w": "Neu"}),
        ("sentence", "2.3", "changed", {"g": "Hi!"}),
        ("entry", "Tag", "changed", {"g": "daytime"}),
    ]


def test_a_copy_with_one_gloss_changed_brings_one_conflict_and_no_text(sample, tmp_path, items):
    ours, theirs = Corpus(sample), Corpus(shutil.copytree(sample, tmp_path / "copy"))
    before = items(sample)
    assert (merge(ours, theirs).problems, items(sample)) == ([], before)
    theirs["deu"].lexicon["Tag"]["g"] = "daytime"
    (theirs.path / "deu/txt/9.txt").write_text("w neu\n")
    texts, entries, problems = merge(ours, theirs)
    assert (any(text.added for text in texts), entries) == (False, 1)
    assert [problem.code for problem in problems] == ["entry-conflict", "stray-file"]


def test_an_untitled_text_that_both_imported_and_one_edited_is_reported(story, deu, tmp_path):
    deu.toc["2"]["import.digest"] = "same"
    other = Corpus(shutil.copytree(story, tmp_path / "copy"))
    other["deu"].txt["2"].append("Noch ein Satz")
    problems = merge(deu.corpus, other).problems
    assert any("differs from our text 2, from the same file" in each.message for each in problems)
