"""Texts that go through ELAN or FieldWorks and come back. The text is model-written."""

import re
import shutil

import pytest
from pympi import Eaf

from slfcorpus import Corpus

STORY = (
    "\\trs Bolu tamiki nera.\n\\m bolu tami-ki nera\n\\gl goat drink-PRS water\n"
    "\\tln The goat drinks water.\n\\n slowly\n\n"
    "\\trs Sepa kuvoti, lam?\n\\m sepa kuvo-ti lam\n\\gl sun set-PST Q\n"
    "\\tln Did the sun set?\n\\n a question\n"
)
both = pytest.mark.parametrize("format", ["eaf", "flextext"])


@pytest.fixture
def c(slf, tmp_path):
    (tmp_path / "s.txt").write_text(STORY)
    slf("import", tmp_path / "c", tmp_path / "s.txt", "--lang", "qaa")
    return tmp_path / "c"


@pytest.fixture
def edited(slf, c, tmp_path):
    """Return a file with these replacements in the text's one export."""

    def run(format, *changes, name="renamed"):
        sent = tmp_path / f"sent.{format}"
        if not sent.exists():
            assert slf("export", c, sent).code == 0
        content = sent.read_text(encoding="utf-8")
        for old, new in changes:
            content, found = re.subn(old, new, content, flags=re.DOTALL)
            assert found
        (tmp_path / f"{name}.{format}").write_text(content, encoding="utf-8")
        return tmp_path / f"{name}.{format}"

    return run


def lines(c):
    language = Corpus(c)["qaa"]
    return [
        (each.text, " ".join(word.gloss or "-" for word in each.analyses), each.translation)
        for each in language.sentences()
    ]


@both
@pytest.mark.parametrize("is_clone", [False, True])
def test_an_edited_export_updates_its_text_under_any_name(slf, c, edited, items, format, is_clone):
    file, before = edited(format, ("drinks", "sips"), (">sun<", ">day<")), lines(c)
    if is_clone:
        shutil.rmtree(c / ".slfcorpus")
    said = slf("import", c, file, "--replace").err
    assert lines(c) == [
        (*before[0][:2], "The goat sips water."),
        (before[1][0], "day set-PST Q", before[1][2]),
    ]
    assert "2 changes taken." in said and "warning" not in said
    assert "stamp" not in (toc := (c / "qaa/toc").read_text()) and "guid" not in toc
    after = items(c)
    assert "unchanged" in slf("import", c, file, "--replace").out
    assert items(c) == after


@both
def test_work_done_here_meanwhile_stays_and_so_does_the_link_to_the_source(slf, c, edited, format):
    file = edited(format, ("drinks", "sips"))
    Corpus(c)["qaa"].txt["1"].change(1, translation="Has the sun set?")
    slf("lex", "set", c, "nera", "g=milk")
    slf("text", "move", c, "1", "--to", "7")
    assert " 7 " in slf("import", c, file, "--replace").out
    (c.parent / "s.txt").write_text(STORY.replace("slowly", "fast"))
    slf("import", c, c.parent / "s.txt", "--replace")
    assert [each[1:] for each in lines(c)] == [
        ("goat drink-PRS milk", "The goat sips water."),
        ("sun set-PST Q", "Has the sun set?"),
    ]
    assert Corpus(c)["qaa"].txt["7"][0].block.get("n") == "fast"


@both
def test_without_replace_it_is_added_with_a_warning_that_names_the_original(slf, c, edited, format):
    said = slf("import", c, edited(format, ("drinks", "sips"))).err
    assert "warning" in said and "a version of text 1 of qaa" in said
    assert list(Corpus(c)["qaa"].txt) == ["1", "2"]


@both
def test_two_people_and_two_rounds_undo_nothing_of_each_other(slf, c, edited, format):
    slf("import", c, edited(format, ("drinks", "sips"), name="a"), "--replace")
    said = slf("import", c, edited(format, ("drinks", "laps"), name="a"), "--replace").err
    slf("import", c, edited(format, ("Did the", "Has the"), name="b"), "--replace")
    assert [each[2] for each in lines(c)] == ["The goat laps water.", "Has the sun set?"]
    assert "conflict" not in said


@both
def test_a_word_corrected_on_the_sentences_tier_reaches_the_words(slf, c, edited, format):
    said = slf("import", c, edited(format, ("Bolu tamiki", "Bolu tamiku")), "--replace").err
    assert lines(c)[0][:2] == ("Bolu tamiku nera.", "goat drink-PRS water")
    assert "'tamiki' became 'tamiku' on the sentence's tier" in said
    assert slf("conc", c, "tamiku", "--format", "json").json[0]["loc"] == "1.1"


def test_a_word_corrected_on_the_word_tier_leaves_the_punctuation(slf, c, edited):
    slf("import", c, edited("eaf", (">kuvoti<", ">kuvotti<")), "--replace")
    assert lines(c)[1][0] == "Sepa kuvotti, lam?"
    assert "txn" not in (c / "qaa/txt/1").read_text()


def test_tiers_that_were_both_changed_are_reported(slf, c, edited):
    file = edited("eaf", ("Bolu tamiki", "Bolu tamiku"), (">tamiki<", ">tamika<"))
    assert "they disagree" in slf("import", c, file, "--replace").err


def test_what_another_program_dropped_altogether_is_not_deleted(slf, c, edited):
    drop = (r"<morphemes.*?</morphemes>", ""), (r'<item type="note"[^>]*>[^<]*</item>', "")
    before = lines(c)
    said = slf("import", c, edited("flextext", *drop, ("drinks", "sips")), "--replace").err
    assert lines(c) == [(*before[0][:2], "The goat sips water."), before[1]]
    assert Corpus(c)["qaa"].txt["1"][0].block.get("n") == "slowly"
    assert "keeps what this file has none of: morphs, a phrase's 'n'" in said


@both
def test_another_corpus_does_not_take_an_export_for_its_own_text(slf, edited, tmp_path, format):
    (tmp_path / "t.txt").write_text("\\txn mila toku\n\\tln The dog runs.\n")
    slf("import", tmp_path / "d", tmp_path / "t.txt", "--lang", "qaa")
    slf("import", tmp_path / "d", edited(format), "--replace")
    assert [len(text) for text in Corpus(tmp_path / "d")["qaa"].txt.values()] == [1, 2]


def test_an_excerpt_comes_back_without_removing_the_rest(slf, c, tmp_path):
    slf("export", c, tmp_path / "part.eaf", "--text", "1.2")
    file = tmp_path / "part.eaf"
    file.write_text(file.read_text().replace("Did the", "Has the"))
    slf("import", c, file, "--replace")
    assert [each[2] for each in lines(c)] == ["The goat drinks water.", "Has the sun set?"]


def test_a_text_with_its_own_guid_is_known_in_a_file_of_another_name(slf, c, edited, tmp_path):
    own = (r'(<interlinear-text guid=")[^"]*', r"\g<1>11111111-2222-3333-4444-555555555555")
    slf("import", tmp_path / "d", edited("flextext", own, name="may"))
    Corpus(tmp_path / "d")["qaa"].txt["1"].change(1, translation="Mine.")
    for name, word in (("june", "sips"), ("july", "laps")):
        slf(
            "import",
            tmp_path / "d",
            edited("flextext", own, ("drinks", word), name=name),
            "--replace",
        )
    assert [each[2] for each in lines(tmp_path / "d")] == ["The goat laps water.", "Mine."]


def test_a_text_from_elan_goes_back_in_its_own_tiers_or_says_why_not(slf, edited, tmp_path):
    own = edited(
        "eaf", (r'"txn"', '"Speech"'), (r'<PROPERTY NAME="slf:toc:slf.stamp".*?/PROPERTY>', "")
    )
    d, out = tmp_path / "d", tmp_path / "out.eaf"
    slf("import", d, own)
    Corpus(d)["qaa"].txt["1"].change(0, translation="Mine.")
    assert slf("export", d, out).err == f"Wrote {out}.\n"
    assert 'TIER_ID="Speech"' in out.read_text() and ">Mine.<" in out.read_text()

    out.write_text(out.read_text().replace("Did the", "Has the").replace('"Speech"', '"Talk"'))
    slf("import", d, out, "--replace")
    assert [each[2] for each in lines(d)] == ["Mine.", "Has the sun set?"]
    slf("export", d, out, "--force")
    assert 'TIER_ID="Talk"' in out.read_text()

    shutil.rmtree(d / ".slfcorpus")
    assert "its own ELAN file is not kept here" in slf("export", d, out, "--force").err
    slf("import", d, own)
    assert "warning" not in slf("export", d, out, "--force").err
    assert 'TIER_ID="Speech"' in out.read_text()


def test_several_files_for_one_text_are_all_taken_in_one_command(slf, c, edited):
    files = edited("eaf", ("drinks", "sips"), name="a"), edited("eaf", ("Did", "Has"), name="b")
    (c.parent / "s.txt").write_text(STORY.replace("slowly", "fast"))
    slf("import", c, c.parent / "s.txt", *files, "--replace")
    assert [each[2] for each in lines(c)] == ["The goat sips water.", "Has the sun set?"]
    assert Corpus(c)["qaa"].txt["1"][0].block.get("n") == "fast"


@pytest.mark.parametrize("change", [("Bolu tamiki", "Bolu tamiku"), (">tamiki<", ">tamiku<")])
def test_a_correction_on_one_tier_lasts_through_later_rounds(slf, c, edited, change):
    for word in ("drinks", "sips", "laps", "takes"):
        said = slf("import", c, edited("eaf", change, ("drinks", word)), "--replace").err
        assert lines(c)[0][::2] == ("Bolu tamiku nera.", f"The goat {word} water.")
    assert "warning" not in said


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("Bolutamiki", "Bolu tamiki"),
        ("Bo lu tamiki", "Bo lu tamiki"),
        ("bolu tamiki", "bolu tamiki"),
    ],
)
def test_other_word_boundaries_or_capitals_arrive_or_are_reported(slf, c, edited, typed, words):
    said = slf("import", c, edited("eaf", ("Bolu tamiki", typed)), "--replace").err
    assert " ".join(Corpus(c)["qaa"].txt["1"][0].words) == words + " nera"
    assert ("they disagree" in said) == (typed != words)


def test_editors_who_share_some_corrections_still_conflict_over_others(slf, c, edited):
    slf("import", c, edited("eaf", ("Did", "Has"), ("drinks", "sips"), name="a"), "--replace")
    file = edited("eaf", ("Did", "Has"), ("drinks", "laps"), name="b")
    assert "1 conflict" in slf("import", c, file, "--replace").err
    assert lines(c)[0][2] == "The goat sips water."


def test_a_change_back_is_taken_unless_the_file_may_be_someone_elses(slf, c, edited):
    slf("import", c, edited("eaf", ("Did", "Has"), ("drinks", "sips")), "--replace")
    slf("import", c, edited("eaf", ("Did", "Has")), "--replace")
    assert lines(c)[0][2] == "The goat drinks water."
    said = slf("import", c, edited("eaf", ("slowly", "fast")), "--replace").err
    assert "taken for someone else's" in said and lines(c)[1][2] == "Has the sun set?"


@both
def test_in_a_clone_importing_the_edited_file_again_restores_its_base(
    slf, c, edited, items, format
):
    slf("import", c, file := edited(format, ("drinks", "sips")), "--replace")
    shutil.rmtree(c / ".slfcorpus")
    before = items(c)
    assert "unchanged" in slf("import", c, file, "--replace").out and items(c) == before
    Corpus(c)["qaa"].txt["1"].change(1, translation="Mine.")
    slf("import", c, edited(format, ("drinks", "laps")), "--replace")
    assert [each[2] for each in lines(c)] == ["The goat laps water.", "Mine."]


@pytest.mark.parametrize("stamp", ["kept", "dropped"])
def test_a_text_from_fieldworks_goes_round_without_undoing_or_doubling(
    slf, edited, tmp_path, stamp
):
    own = (r'(<interlinear-text guid=")[^"]*', r"\g<1>11111111-2222-3333-4444-555555555555")
    source, d, out = edited("flextext", own), tmp_path / "d", tmp_path / "out.flextext"
    slf("import", d, source)
    Corpus(d)["qaa"].txt["1"].change(0, translation="Mine.", n="my note")
    slf("export", d, out)
    sent = out.read_text() if stamp == "kept" else re.sub(r".*stamp.*", "", out.read_text())
    for name, change in (("a", ("Did the", "Has the")), ("b", ("a question", "asked"))):
        (tmp_path / f"{name}.flextext").write_text(sent.replace(*change))
        slf("import", d, tmp_path / f"{name}.flextext", "--replace")
    source.write_text(source.read_text().replace("a question", "asked"))
    assert "warning" not in slf("import", d, source, "--replace").err
    stored = (d / "qaa/txt/1").read_text()
    assert [each[2] for each in lines(d)] == ["Mine.", "Has the sun set?"]
    assert (
        stored.count("my note"),
        stored.count("asked"),
        "stamp" in (d / "qaa/toc").read_text(),
    ) == (1, 1, False)


def test_an_export_of_a_removed_text_is_no_base_for_its_restored_copy(slf, c, tmp_path):
    slf("export", c, tmp_path / "old.eaf")
    Corpus(c)["qaa"].txt["1"].change(0, translation="Newer.")
    slf("export", c, tmp_path / "new.eaf")
    slf("text", "remove", c, "1")
    slf("import", c, tmp_path / "old.eaf")
    assert "is now 'Newer.'" in slf("import", c, tmp_path / "new.eaf", "--replace").err


def test_own_tiers_outlast_a_generic_file_and_those_of_another_file_are_named(
    slf, edited, tmp_path
):
    unstamped = r'<PROPERTY NAME="slf:toc:slf.stamp".*?/PROPERTY>', ""
    d, out = tmp_path / "d", tmp_path / "out.eaf"
    slf("import", d, edited("eaf", unstamped, ('"tln"', '"English"'), ('"slf:tln"', '"free"')))
    clone = shutil.copytree(d, tmp_path / "clone", ignore=shutil.ignore_patterns(".slfcorpus"))
    slf("export", clone, out)
    out.write_text(out.read_text().replace("Did the", "Has the"))
    slf("import", d, out, "--replace")
    assert "warning" not in slf("export", d, out, "--force").err
    assert 'TIER_ID="English"' in out.read_text() and "Has the" in out.read_text()

    out.write_text(out.read_text().replace('"English"', '"Translation"'))
    slf("import", d, out, "--replace")
    assert "lacks the tiers English" in slf("export", d, out, "--force").err


@pytest.fixture
def with_new_tier(slf, edited, tmp_path):
    """A corpus made from an ELAN file, the zip of it, and its export with an empty tier added."""
    unstamped = r'<PROPERTY NAME="slf:toc:slf.stamp".*?/PROPERTY>', ""
    d, out = tmp_path / "d", tmp_path / "out.eaf"
    source = edited("eaf", unstamped, ('"slf:tln"', '"free"'))
    slf("import", d, source)
    slf("zip", d, tmp_path / "sent.zip")
    slf("export", d, out)
    tier = '<TIER LINGUISTIC_TYPE_REF="free" PARENT_REF="txn" TIER_ID="To do"/><LINGUISTIC_TYPE '
    out.write_text(out.read_text().replace("<LINGUISTIC_TYPE ", tier, 1).replace("Did", "Has"))
    return d, source, out


def test_the_tiers_of_a_returned_file_are_named_after_the_source_comes_again(slf, with_new_tier):
    d, source, out = with_new_tier
    slf("import", d, out, "--replace")
    source.write_text(source.read_text().replace("drinks", "sips"))
    slf("import", d, source, "--replace")
    assert "lacks the tiers To do" in slf("export", d, d.parent / "again.eaf").err
    assert "unchanged" in slf("import", d, out, "--replace").out
    assert [each[2] for each in lines(d)] == ["The goat sips water.", "Has the sun set?"]


def test_a_file_that_a_colleague_brought_back_is_asked_for(slf, with_new_tier, tmp_path):
    d, _, out = with_new_tier
    slf("unzip", tmp_path / "sent.zip", tmp_path / "e")
    slf("import", tmp_path / "e", out, "--replace")
    slf("merge", d, tmp_path / "e", "--base", tmp_path / "sent.zip")
    assert "a file that is not kept here" in slf("export", d, tmp_path / "again.eaf").err
    slf("import", d, out, "--replace")
    assert "not kept" not in slf("export", d, tmp_path / "again.eaf", "--force").err
    assert "To do" in (tmp_path / "again.eaf").read_text()


def test_an_edit_that_was_reverted_here_can_be_made_again(slf, c, edited, tmp_path):
    for _ in range(2):
        slf("import", c, edited("eaf", ("drinks", "sips")), "--replace")
        assert lines(c)[0][2] == "The goat sips water."
        Corpus(c)["qaa"].txt["1"].change(0, translation="The goat drinks water.")
        (tmp_path / "sent.eaf").unlink()


@both
@pytest.mark.parametrize("is_changed_here", [False, True])
def test_a_colleagues_export_is_known_after_a_merge_renumbered_its_text(
    slf, c, tmp_path, format, is_changed_here
):
    me, out = tmp_path / "me", tmp_path / f"hers.{format}"
    slf("init", me, "--lang", "qaa")
    Corpus(me)["qaa"].txt.add().append("tama soli")
    slf("export", c, out)
    slf("merge", me, c)
    if is_changed_here:
        Corpus(me)["qaa"].txt["2"].change(1, n="mine")
    out.write_text(out.read_text().replace("drinks", "sips"))
    said = slf("import", me, out, "--replace").err
    assert ("much like text 2" in said) == is_changed_here
    assert (len(Corpus(me)["qaa"].txt), "sips" in lines(me)[1][2]) == (
        (3, False) if is_changed_here else (2, True)
    )


@both
@pytest.mark.parametrize("way", ["undo", "restore"])
def test_an_export_is_not_merged_into_a_text_that_came_after_its_own(slf, c, tmp_path, format, way):
    slf("zip", c, tmp_path / "backup.zip")
    for title, said in (
        ("Dog", "Mira toka lumi.\tA dog.\nSel a.\tGone.\n"),
        ("Cat", "Nemi.\tNo.\n"),
    ):
        (tmp_path / "plain.txt").write_text(said)
        slf("text", "add", c, tmp_path / "plain.txt", "--title", title)
        if title == "Dog":
            slf("export", c, tmp_path / f"dog.{format}", "--text", "2")
            slf(*["undo", c] if way == "undo" else ["unzip", tmp_path / "backup.zip", c, "--force"])
    assert slf("import", c, tmp_path / f"dog.{format}", "--replace").code == 0
    texts = [(text.id, text.title, len(text)) for text in Corpus(c)["qaa"].txt.values()][1:]
    first = 2 if way == "undo" else 3
    assert texts == [(str(first), "Cat", 1), (str(first + 1), "Dog", 2)]


@both
def test_an_export_still_finds_its_text_when_every_word_was_respelled(slf, tmp_path, format):
    (tmp_path / "plain.txt").write_text("Mira toka.\nSela lumia kora.\n")
    slf("init", c := tmp_path / "c", "--lang", "qaa")
    slf("text", "add", c, tmp_path / "plain.txt")
    slf("export", c, sent := tmp_path / f"sent.{format}")
    (c / "qaa/txt/1").write_text((c / "qaa/txt/1").read_text().replace("a", "e"))
    sent.write_text(sent.read_text(encoding="utf-8").replace("kora", "koru"), encoding="utf-8")
    slf("import", c, sent, "--replace")
    assert list(Corpus(c)["qaa"].txt) == ["1"]


def test_tiers_added_with_the_exports_types_are_known_by_their_names(slf, c, edited):
    document = Eaf(edited("eaf"))
    document.add_tier("comments", "slf:txn")
    document.add_annotation("comments", 100, 400, "Ask about this.")
    document.add_tier("Spanish", "slf:tln", "txn")
    document.add_ref_annotation("Spanish", "txn", 1, "La cabra bebe agua.")
    document.to_file(file := c.with_name("added.eaf"))
    assert "comments=n" in slf("import", c, file, "--replace").err
    first = Corpus(c)["qaa"].txt["1"][0].block
    assert (len(lines(c)), first.get("g-es")) == (2, "La cabra bebe agua.")
    # The same file with another role is no one else's.
    options = ["--tier", "comments=ignore", "--tier", "Spanish=lit"]
    assert "someone else" not in slf("import", c, file, "--replace", *options).err
    first = Corpus(c)["qaa"].txt["1"][0].block
    assert (first.get("g-es"), first.get("lit")) == (None, "La cabra bebe agua.")


@pytest.mark.parametrize("together", [True, False])
def test_an_export_that_was_cut_in_two_loses_no_sentence(slf, tmp_path, together):
    said = ["mira toka", "sela lumi", "nemi kora", "bolu tami", "sepa kuvo"]
    blocks = (f"\\txn {each}\n\\t {n}.000-{n}.500\n\n" for n, each in enumerate(said))
    (tmp_path / "s.txt").write_text("".join(blocks))
    slf("import", c := tmp_path / "c", tmp_path / "s.txt", "--lang", "qaa")
    slf("export", c, tmp_path / "sent.eaf")
    parts = [tmp_path / "1.eaf", tmp_path / "2.eaf"]
    for part, cut in zip(parts, [(3, 4), (0, 1, 2)], strict=True):
        document = Eaf(tmp_path / "sent.eaf")
        for second in cut:
            document.remove_annotation("txn", 1000 * second + 100)
        document.to_file(part)
        part.write_text(part.read_text().replace("toka", "toku").replace("kuvo", "kuva"))
    for files in [parts] if together else zip(parts):
        assert "only a part of text 1" in slf("import", c, *files, "--replace").err
    assert [each.text for each in Corpus(c)["qaa"].txt["1"]] == [
        "mira toku",
        *said[1:4],
        "sepa kuva",
    ]
