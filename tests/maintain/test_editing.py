import shlex
import sys

import pytest

from slfcorpus import ConflictError, Corpus, CycleError, LimitError
from slfcorpus.maintain import entries, texts
from slfcorpus.maintain.checks import check
from slfcorpus.maintain.drafts import draft_path
from slfcorpus.maintain.undo import undo


@pytest.fixture(autouse=True)
def beside_the_story(story, monkeypatch):
    Corpus(story)["deu"].index.refresh()
    monkeypatch.chdir(story.parent)


def errors(folder):
    return [problem for problem in check(Corpus(folder)) if problem.severity == "error"]


def editor(monkeypatch, old, new, also="pass"):
    code = (
        "import pathlib, sys; p = pathlib.Path(sys.argv[1]); t = p.read_text('utf-8'); "
        f"assert {old!a} in t; p.write_text(t.replace({old!a}, {new!a}), 'utf-8'); {also}"
    )
    monkeypatch.setenv("VISUAL", shlex.join([sys.executable, "-c", code]))


CHANGES = [
    "lang add story fra --name French",
    "lang set story deu name=Deutsch",
    "lang remove story deu --force",
    "text add story plain.txt --title Neu",
    "text set story 2 ti=Zwei",
    "text move story 4 --into 1 --position 1 --to 9",
    "text group story 2 3",
    "text remove story 1 --recursive",
    "lex add story Bär g=bear",
    "lex set story Tag c=N",
    "lex remove story Tages",
    "lex variant story Bench Bank",
    "lex split story Tag --at 3.1 g=daytime",
    "lex merge story Bank.1 Bank --force",
    "lex import story words.csv",
    "rom add story german --key o/=ø",
    "respell story --rule ä=æ",
    "respell story Tag Dag",
    "merge story sample-corpus",
    "import story sample-corpus/sources/swahili.txt --lang swh",
    "gloss story 2",
    "unzip sample.zip story --force",
    "deitemize sample.json story --force",
    "check story --fix",
]


@pytest.mark.parametrize("command", CHANGES)
def test_a_change_can_be_tried_undone_and_redone(story, sample, slf, items, command):
    (story.parent / "plain.txt").write_text("Schön. Größer!", encoding="utf-8")
    (story.parent / "words.csv").write_text("form,gloss\nKäse,cheese\n", encoding="utf-8")
    (story / "deu/txt/2").write_bytes((story / "deu/txt/2").read_bytes() + b"\r\nW  bank\r\n")
    Corpus(story)["deu"].index.refresh()
    slf("zip", sample, "sample.zip"), slf("itemize", sample, "sample.json")
    before, arguments = items(story), shlex.split(command)
    tried = slf(*arguments, "--dry-run")
    assert (tried.code, items(story)) == (0, before), tried.err
    assert slf(*arguments).code == 0
    after = items(story)
    assert after != before
    assert errors(story) == []
    assert (slf("undo", story, "--dry-run").code, items(story)) == (0, after)
    undone = slf("undo", story)
    assert command in undone.err
    assert items(story) == before
    assert (slf("redo", story).code, items(story)) == (0, after)


def test_undo_goes_back_step_by_step_and_stops_at_a_hand_edit(story, deu, slf, items):
    deu.lexicon["Tag"]["c"] = "N"
    middle = items(story)
    deu.txt["2"].append("neu")
    undo(deu.corpus)
    assert items(story) == middle
    with open(story / "deu/lexicon", "a") as file:
        file.write("\nid\ttyped\n")
    edited, run = items(story), slf("undo", story)
    assert (run.code, items(story)) == (1, edited)
    assert "lexicon: this file has been changed since" in run.err


def test_only_the_last_twenty_changes_are_kept_and_a_new_one_ends_redo(story, deu, slf):
    for number in range(22):
        deu.toc["2"]["n"] = str(number)
    assert [slf("undo", story).code for _ in range(21)] == [0] * 20 + [1]
    assert deu.toc["2"]["n"] == "1"
    deu.toc["2"]["n"] = "new"
    assert "nothing to redo" in slf("redo", story).err


def test_a_damaged_record_is_not_restored(story, deu, slf):
    deu.lexicon["Tag"]["c"] = "N"
    [record] = (story / ".slfcorpus/history").iterdir()
    record.write_bytes(record.read_bytes()[:-5])
    assert "damaged" in slf("undo", story).err
    assert deu.lexicon["Tag"]["c"] == "N"


def test_plain_text_is_divided_into_sentences(deu):
    content = 'Er sagte: "Grüß dich!" Sie z. b. nicht.\nEnde\n\nJa. Nein.\tYes. No.\n'
    text = texts.add_plain_text(deu, content)
    assert [(s.text, s.translation, s.fields.get("par")) for s in text] == [
        ('Er sagte: "Grüß dich!"', None, "1"),
        ("Sie z. b. nicht.", None, None),
        ("Ende", None, None),
        ("Ja. Nein.", "Yes. No.", "2"),
    ]
    assert texts.add_plain_text(deu, "7.\tJa\tYes")[0].fields == {"ref": "7", "g": "Yes"}
    wrapped = texts.add_plain_text(deu, 'Der Ba"r\nschlief. Gut.', {}, "punctuation", True)
    assert [s.text for s in wrapped] == ["Der Bär schlief.", "Gut."]


def test_texts_are_moved_grouped_and_removed(deu):
    texts.move_text(deu.txt["4"], "1", 2)
    assert deu.toc["1"]["ch"] == "2 4 3"
    group = texts.group_texts(deu, ["4", "3"], {"ti": "Teil"})
    assert (deu.toc["1"]["ch"], group.metadata["ch"]) == ("2 5", "4 3")
    with pytest.raises(CycleError):
        texts.move_text(deu.txt["1"], "5")
    texts.renumber_text(deu.txt["3"], "7")
    assert deu.index["ging"] == [("7", 1)]
    texts.remove_text(group)
    assert deu.toc["1"]["ch"] == "2 4 7"


def test_aggregates_cannot_nest_past_the_limit(deu):
    with pytest.raises(LimitError, match="100 levels"), deu.corpus.transaction():
        top = "1"
        for _ in range(100):
            top = deu.txt.add(ch=top).id


def test_splitting_a_morph_gives_its_word_a_sense_there_alone(deu):
    deu.txt["2"].append("Tages")
    sense = entries.split_sense(deu, "Tag", ["3.1"], {"g": "daytime"})
    assert (sense.form, deu.txt["3"][0][1], deu.txt["2"][2][0]) == ("Tag.1", "Tages.1", "Tages")
    assert deu.lexicon.parts("Tages.1") == ["Tag.1", "-es"]
    assert [time.position for time in deu.txt["3"][0].times] == [0, 2, 7]


def test_splitting_at_a_token_leaves_the_others(deu, slf):
    deu.txt["2"].append("Bank an Bank")
    assert "It is at 2.3.1, 2.3.3" in slf("lex", "split", "story", "Bank", "--at", "2.3.2").err
    entries.split_sense(deu, "Bank", ["2.3.3"], {})
    assert list(deu.txt["2"][2]) == ["Bank", "an", "Bank.2"]


def test_merging_entries_refuses_to_lose_a_value(deu):
    with pytest.raises(ConflictError, match="differ in g"):
        entries.merge_entries(deu, "Bank.1", "Bank")
    merged = entries.merge_entries(deu, "Bank", "Bank.1", force=True)
    assert dict(merged) == {"id": "Bank", "g": "bank"}
    assert deu.index["Bank"] == [("2", 1), ("3", 1)]


def test_a_variants_keys_move_to_its_canonical_form(deu):
    deu.lexicon.add("Taag", c="N", g="day")
    assert dict(entries.mark_variant(deu, "Taag", "Tag")) == {"id": "Taag", "cf": "Tag"}
    assert deu.lexicon["Tag"]["c"] == "N"
    with pytest.raises(ConflictError, match="differ in g"):
        entries.mark_variant(deu, "Bank", "Tag")


def test_unglossed_words_are_listed_by_frequency(deu, slf):
    deu.txt["2"].append("er, er, Tach")
    rows = slf("lex", "unglossed", "story", "--format", "json").json
    assert rows[0] == {"form": "er", "count": 3, "loc": "2.3"}
    assert not {"Tach", "Tages", ",", "Bank.1"} & {row["form"] for row in rows}


def test_a_key_that_changes_how_forms_read_needs_force(slf):
    refused = slf("rom", "add", "story", "german", "--key", "ng=ŋ")
    assert (refused.code, "ging as giŋ" in refused.err) == (1, True)
    assert slf("lang", "set", "story", "deu", "rom=").code == 1
    assert slf("rom", "encode", "story", "deu", "Bär saß").out == 'Ba"r sas$\n'
    assert slf("rom", "decode", "story", "german", 'Ba"r').out == "Bär\n"


@pytest.mark.parametrize("name", ["DEU", "con", "a/b", "roms", "fra.", "ü"])
def test_an_id_that_some_system_cannot_hold_is_refused(slf, name):
    assert slf("lang", "add", "story", name).code == 1


def test_edit_shows_unicode_and_stores_keystrokes(story, deu, slf, monkeypatch):
    deu.txt["2"].change(0, **{"w.lit": "the bear sat on the bench _"})
    editor(monkeypatch, "Der Bär saß", "Der müde, alte Bär saß")
    assert slf("edit", story, "2").code == 0
    sentence = deu.txt["2"][0]
    assert sentence.text == "Der müde, alte Bär saß auf der Bank."
    assert sentence.block.get("w.lit") == "the _ _ _ bear sat on the bench _"
    assert (story / "deu/txt/2").read_bytes().isascii()
    assert not draft_path(deu.txt["2"]).exists()


def test_edit_keeps_senses_times_and_odd_forms(story, deu, slf, monkeypatch):
    deu.txt["3"].append(["v.2", "a b", "x\\(y", "Bank.1"], n=" two\nlines\\(")
    before = [(list(s.block), s.times) for s in deu.txt["3"]]
    editor(monkeypatch, "Bank.1", "Bank.1 ja")
    slf("edit", story, "3")
    editor(monkeypatch, "Bank.1 ja", "Bank.1")
    slf("edit", story, "3")
    assert [(list(s.block), s.times) for s in deu.txt["3"]] == before


def test_a_rejected_edit_is_kept_and_opened_again(story, deu, slf, monkeypatch):
    editor(monkeypatch, "t\t2\nw\tging", "t\tzwei\nw\tlief")
    run, draft = slf("edit", story, "3"), draft_path(deu.txt["3"])
    assert (run.code, f"{draft}:5: 'zwei' is not a time" in run.err) == (1, True)
    editor(monkeypatch, "zwei", "2")
    assert slf("edit", story, "3").code == 0
    assert "lief" in deu.txt["3"][0]


@pytest.mark.parametrize("trouble", ["sys.exit(1)", "open('story/deu/txt/2', 'a').write('n x')"])
def test_an_edit_survives_a_failing_editor_and_a_change_meanwhile(deu, slf, monkeypatch, trouble):
    editor(monkeypatch, "Bär", "Wolf", trouble)
    assert slf("edit", "story", "2").code == 1
    assert "Wolf" not in deu.index
    editor(monkeypatch, "Wolf", "Wolf")
    assert slf("edit", "story", "2", "--force").code == 0
    assert "Wolf" in deu.index


@pytest.mark.parametrize(
    ("typed", "cells"),
    [
        ("ein drei zwei", ["1 3 2"]),
        ("ein zweit neu drei", ["1 2 _ 3"]),
        ("ein\n\nw zwei drei", ["1", "2 3"]),
        ("ein dreie", ["1 3"]),
    ],
)
def test_what_is_recorded_of_a_token_follows_it_or_is_named(deu, slf, monkeypatch, typed, cells):
    deu.txt["4"].append("ein zwei drei", **{"w.end": "1 2 3"})
    editor(monkeypatch, "ein zwei drei", typed)
    run = slf("edit", "story", "4")
    assert [sentence.block.get("w.end") for sentence in deu.txt["4"]] == cells
    assert ("'zwei' no longer has: w.end 2" in run.err) == (cells == ["1 3"])


def test_edit_opens_a_faulty_text_and_refuses_lines_without_keys(story, deu, slf, monkeypatch):
    (story / "deu/txt/2").write_text("w Tag\nt bald\n")
    editor(monkeypatch, "t\tbald", "\nDer Hund bellt.")
    assert "'Der' is not a key" in slf("edit", story, "2").err
    editor(monkeypatch, "Der Hund", "w Der Hund")
    slf("edit", story, "2")
    assert [sentence.text for sentence in deu.txt["2"]] == ["Tag", "Der Hund bellt."]


def test_undo_does_not_take_a_key_from_a_text_typed_later(story, deu, slf):
    stored = deu.lexicon.add("šu").form.stored
    (story / "deu/txt/4").write_text(f"w {stored}\n")
    assert f"'šu' would read as '{stored}'" in slf("undo", story).err
    assert slf("undo", story, "--force").code == 0


def test_entries_that_read_the_same_are_merged_by_their_keystrokes(story, deu, slf):
    (story / "deu/lexicon").write_text('id Ba"r\ng bear\n\nid B\\(e4)r\nc N\n')
    assert slf("lex", "merge", story, "B\\(e4)r", 'Ba"r').code == 0
    assert slf("lex", "set", story, "Bär", "gloss=Ursus").code == 0
    assert [dict(each) for each in deu.lexicon.values()] == [{"id": "Bär", "g": "Ursus", "c": "N"}]
    assert slf("lex", "add", story, "Baer", "cf=Bärr").code == 1


def test_another_word_in_a_tokens_place_keeps_only_its_times(deu, slf, monkeypatch):
    lines = {"w.end": "1 2 3", "wa.g": "a two three", "ug": "2 3 / 3", "txn": "ein zwei drei"}
    deu.txt["4"].append("ein zwei drei", **lines)
    editor(monkeypatch, "w\tein zwei drei", "w\tein Tag dreie")
    run = slf("edit", "story", "4")
    assert deu.txt["4"][0].fields == lines | {"wa.g": "a _ three", "ug": "3 / 3"}
    assert "'zwei' no longer has: wa.g two" in run.err
    assert "sentence 1 has other words now, but the same 'txn' line" in run.err


def test_a_new_gloss_says_where_it_does_not_show(deu, slf):
    deu.txt["4"].append("Wolf und Wolf", ug="3 / 3")
    said = slf("lex", "add", "story", "Wolf", "g=wolf").err
    assert "left 1 token of it unglossed, the first in 4.1. `slf gloss CORPUS 4`" in said
    assert "note" not in slf("lex", "set", "story", "Tag", "g=daytime").err


def test_the_entries_that_need_one_are_named_in_their_own_script(deu, slf):
    deu.lexicon.add("Bänke", pp="Bank.1 -e")
    assert "still used by Bänke, 3.1" in slf("lex", "remove", "story", "Bank.1").err


def test_a_dictionarys_entry_is_not_made_a_variant_of_another(deu, slf):
    deu.lexicon.add("eins", **{"dict.source": "a 1"})
    deu.lexicon.add("oans", **{"dict.source": "b 1"})
    assert "both a dictionary's own" in slf("lex", "variant", "story", "oans", "eins").err
