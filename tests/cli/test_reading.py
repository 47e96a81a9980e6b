import csv
import io

import pytest

from slfcorpus import Corpus
from slfcorpus.cli.commands import exchange
from slfcorpus.cli.commands.conc import conc
from slfcorpus.width import display_width


def matches(slf, *arguments):
    return [row["match"] for row in slf("conc", *arguments, "--format", "json").json]


def test_a_hit_has_its_context_and_translation(slf, story):
    assert slf("conc", story, "saß", "--format", "json").json == [
        {
            "lang": "deu",
            "loc": "2.1",
            "left": "Der Bär",
            "match": "saß",
            "right": "auf der Bank.",
            "translation": "The bear sat on the bench.",
        }
    ]
    assert matches(slf, story, "saß", "--ascii") == ["sas$"]


def test_relatives_are_included_and_named_unless_exact(slf, story):
    assert matches(slf, story, "Tag") == matches(slf, story, "Tach") == ["Tach", "Tag", "Tages"]
    assert matches(slf, story, "Bank") == ["Bank", "Bank"]
    assert matches(slf, story, "Tag", "--exact") == ["Tag"]
    assert (
        "variants: Tach\nIncluded words with it as a part: Tages" in slf("conc", story, "Tag").err
    )


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--text", "3"], ["Tages"]),
        (["--text", "1", "--limit", "2"], ["Tach", "Tag"]),
        (["--sort", "left"], ["Tach", "Tages", "Tag"]),
        (["--sort", "right"], ["Tag", "Tages", "Tach"]),
    ],
)
def test_hits_are_narrowed_and_sorted(slf, story, options, expected):
    assert matches(slf, story, "Tag", *options) == expected


def test_sorting_follows_the_alphabet(slf, story, deu):
    deu.metadata["alphabet"] = "t a g ch e s"
    assert matches(slf, story, "Tag", "--sort", "match") == ["Tag", "Tages", "Tach"]


def test_keywords_align_by_display_width(slf, story, deu):
    for words in ("漢字漢字漢字 Tag", "ə̀ə̀ə̀ Tag"):
        deu.txt["3"].append(words)
    lines = slf("conc", story, "Tag", "--exact", "--width", "7").out.splitlines()
    assert [display_width(line.partition("Tag")[0]) for line in lines] == [14, 14, 14]
    assert "…字漢字" in lines[1]


def test_no_hits_is_a_success_with_near_forms(slf, story):
    run = slf("conc", story, "bar")
    assert (run.code, run.out) == (0, "")
    assert "No hits for 'bar'.\nNear forms: Bär" in run.err


def test_a_spreadsheet_cell_stays_text(slf, story, deu):
    deu.txt["3"].append("=la", g="@home")
    [row] = csv.DictReader(io.StringIO(slf("conc", story, "=la", "--format", "csv").out))
    assert (row["match"], row["translation"]) == ("'=la", "'@home")


def test_info_counts_words_without_punctuation(slf, story):
    counts = {"texts": 2, "sentences": 3, "tokens": 14, "types": 14, "entries": 6}
    assert slf("info", story, "--format", "json").json == {
        "languages": [{"id": "deu", "name": "German", **counts}]
    }


def test_the_toc_is_a_tree(slf, story):
    assert slf("toc", story).out.splitlines() == [
        "deu  German",
        "├─ 1  Der Bär  (story)",
        "│  ├─ 2",
        "│  └─ 3",
        "└─ 4  (empty)",
    ]
    first = slf("toc", story, "--format", "json").json[0]
    assert (first["kind"], first["type"], first["children"]) == ("aggregate", "story", ["2", "3"])


def test_show_gives_words_without_punctuation_or_designators(slf, story):
    [row] = slf("show", story, "3.1", "--format", "json").json
    bank = {"form": "Bank", "gloss": "bank"}
    assert row["words"][-1] == {**bank, "morphemes": [bank]}


def test_lookup_gives_relations_and_frequency(slf, story):
    [row] = slf("lookup", story, "Tag", "--format", "json").json
    assert (row["gloss"], row["count"], row["total"]) == ("day", 1, 3)
    assert [(each["form"], each["count"]) for each in row["wholes"]] == [("Tages", 1)]


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["conc", "Tag", "--lang", "fra"], 1, "no language 'fra'. The corpus has: deu"),
        (["conc", "Tag", "--text", "9"], 1, "deu has no text '9'"),
        (["show", "2.9"], 1, "text 2 has no sentence 9"),
        (["show", "2.x"], 2, "not a location"),
        (["show", "--lines", "w,zz"], 2, "no row 'zz'"),
        (["conc"], 2, "nothing to look for"),
        (["init"], 1, "already a corpus"),
        (["export", "out", "--to", "doc"], 2, "cannot export 'doc'"),
    ],
)
def test_a_wrong_call_says_why(slf, story, arguments, code, message):
    run = slf(arguments[0], story, *arguments[1:])
    assert (run.code, run.out) == (code, "")
    assert message in run.err


def test_a_missing_corpus_is_not_made(slf, tmp_path):
    assert "no such corpus" in slf("info", tmp_path / "none").err
    assert "no 'langs' file" in slf("info", tmp_path).err
    assert list(tmp_path.iterdir()) == []


def test_a_text_in_several_languages_needs_lang(slf, story):
    Corpus(story).add("fra").txt.add("2").append("oui")
    assert slf("show", story, "2").code == 2
    assert slf("show", story, "3").code == slf("show", story, "2", "--lang", "fra").code == 0


def test_a_part_with_its_own_hyphen_gets_no_second(slf, story):
    assert slf("show", story, "3.1", "--lines", "m").out.split()[1] == "Tag-es"


def test_entries_and_counts_are_listed_as_stored_when_asked(slf, story):
    slf("lex", "add", story, "Bär", "g=ours âgé")
    listed = slf("lex", "list", story, "ours", "--ascii", "--format", "json").json
    assert listed == [{"form": 'Ba"r', "gloss": r"ours \(00e2)g\(00e9)", "category": None}]
    slf("text", "set", story, "2", "ti=Bär", "sp=Zoë")
    options = ["--ascii", "--text", "2", "--format", "json"]
    assert slf("stats", story, "--by", "text", *options).json[0]["title"] == r"B\(00e4)r"
    assert slf("stats", story, "--by", "speaker", *options).json[0]["speaker"] == r"Zo\(00eb)"


def test_a_cut_list_of_hits_says_so(slf, story):
    assert slf("conc", story, "Tag", "--limit", "1").err.startswith("The first hit in 1 text.")
    assert slf("conc", story, "Tag", "--limit", "2").err.startswith("The first 2 hits in")
    assert slf("search", story, "the", "--limit", "1").err == "The best hit.\n"


def test_commands_can_be_called_as_functions_with_their_first_arguments(story, tmp_path, capsys):
    exchange.export(story, str(tmp_path / "out"), "scription")
    exchange.import_(tmp_path / "c", [tmp_path / "out"], "scription", "deu", None, None, "utf-8")
    capsys.readouterr()
    conc(tmp_path / "c", "Bank", "deu", None, False, ["1"])
    assert capsys.readouterr().out.startswith("1.1 ")
