import csv
import unicodedata
from datetime import date

import openpyxl
import pytest

from slfcorpus import Corpus, FormatError
from slfcorpus.maintain.wordlists import import_wordlist

TABLE = "form,gloss,category\nKäse,cheese,N\n'-ku,\"in, at\",\n'=la,'=FOC,\n"
WANTED = [("Käse", "cheese", "N"), ("ku", "in, at", None), ("la", "=FOC", None)]
SEMICOLONS = TABLE.replace(",", ";").replace("in; at", "in, at")


@pytest.mark.parametrize(
    "data",
    [
        TABLE.encode(),
        TABLE.encode("utf-8-sig"),
        TABLE.encode("utf-16"),
        TABLE.encode("cp1252"),
        TABLE.replace("\n", "\r").encode(),
        TABLE.replace("'", "").rstrip().encode(),
        TABLE.replace("Käse,", "Käse\xa0, ").encode(),
        TABLE.replace("form,gloss,category", "FORM,Gloss,POS").encode(),
        unicodedata.normalize("NFD", TABLE).encode(),
        SEMICOLONS.encode(),
        SEMICOLONS.replace(";", "\t").encode(),
        ("My words, 2019;;\n;;\n" + SEMICOLONS.replace("\n", "\r\n;;\r\n")).encode(),
    ],
    ids=range(12),
)
def test_a_table_reads_alike_however_it_was_saved(deu, tmp_path, data):
    (tmp_path / "w.CSV").write_bytes(data)
    assert import_wordlist(deu, tmp_path / "w.CSV").added == 3
    assert [(f, e.gloss, e.get("c")) for f, e in list(deu.lexicon.items())[6:]] == WANTED


@pytest.mark.parametrize("name", ["l.csv", "l.tsv"])
def test_export_guards_formulas_and_comes_back_unchanged(story, deu, slf, tmp_path, name):
    for form in ("-es", "=la", "+x", "@y", "'-z", "a b", "v.2"):
        deu.lexicon.add(form, g=form, n='two\n"lines"; \\(e4)')
    deu.lexicon["Tages"]["pp"] = "Tag -es"
    slf("lex", "export", story, tmp_path / name)
    with open(tmp_path / name, encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file, delimiter="," if name.endswith("csv") else "\t"))
    assert not [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))]
    again = Corpus.init(tmp_path / "again", "deu")["deu"]
    import_wordlist(again, tmp_path / name)
    assert [dict(e) for e in again.lexicon.values()] == [dict(e) for e in deu.lexicon.values()]
    assert import_wordlist(deu, tmp_path / name, replace=True)[:2] == (0, 0)


def test_a_value_is_replaced_only_on_request(deu, tmp_path):
    (tmp_path / "w.csv").write_text("id,g,c\nTag,daytime,N\nBank,,\n")
    [problem] = import_wordlist(deu, tmp_path / "w.csv").problems
    assert (problem.line, dict(deu.lexicon["Tag"])) == (2, {"id": "Tag", "g": "day", "c": "N"})
    import_wordlist(deu, tmp_path / "w.csv", replace=True)
    assert (deu.lexicon["Tag"].gloss, deu.lexicon["Bank"].gloss) == ("daytime", None)


def test_a_repeated_form_becomes_a_sense_once(deu, tmp_path):
    (tmp_path / "w.csv").write_text("word,gloss\nKiefer,pine\nKiefer,jaw\n")
    assert [import_wordlist(deu, tmp_path / "w.csv").added for _ in range(2)] == [2, 0]
    assert deu.lexicon["Kiefer.1"].gloss == "jaw"


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ("a,b\n1,2\n", 1),
        ("id,g\nx,y\n,z\n", 3),
        ("id,g\nx,in, at\n", 2),
        ('id,g\nx,"open\ny,z\n', 2),
        ("id,g,cf\nx,y,Tag\n", 2),
    ],
)
def test_a_faulty_table_names_its_line_and_adds_nothing(deu, tmp_path, content, line):
    (tmp_path / "w.csv").write_text(content)
    with pytest.raises(FormatError) as raised:
        import_wordlist(deu, tmp_path / "w.csv")
    assert (raised.value.line, len(deu.lexicon)) == (line, 6)


def test_numbered_rows_and_homographs_meet_the_right_entries(deu, tmp_path):
    (tmp_path / "w.csv").write_text("ID,Word,Gloss\n1,Tag,label\n2,Tag,day\n")
    import_wordlist(deu, tmp_path / "w.csv", replace=True)
    assert (deu.lexicon["Tag"].gloss, deu.lexicon["Tag.1"].gloss) == ("day", "label")


@pytest.fixture
def qaa(slf, tmp_path):
    """A lexicon from a model-written text, with the homographs `ka` and a circumfix."""
    words = [("ka-la", "fish-PL"), ("ka-u", "eat-PRS"), ("ge-lup-en", "PTCP-run-PTCP")]
    (tmp_path / "s.txt").write_text("".join(f"\\m {m}\n\\gl {gl}\n\n" for m, gl in words))
    slf("import", tmp_path / "c", tmp_path / "s.txt", "--lang", "qaa")
    return Corpus(tmp_path / "c")["qaa"]


def test_rows_meet_entries_by_form_and_meaning_and_with_an_affixs_marks(qaa, tmp_path):
    (tmp_path / "l.csv").write_text("form,gloss,pos\nka,water,n\nka,eat,v\n-la,PL,sfx\n")
    assert import_wordlist(qaa, tmp_path / "l.csv", replace=True)[:2] == (1, 2)
    found = [(e.gloss, e.get("c")) for e in map(qaa.lexicon.get, ("ka", "ka.1", "ka.2", "la"))]
    assert found == [("fish", None), ("eat", "v"), ("water", "n"), ("PL", "sfx")]
    assert qaa.lexicon["la"]["ty"] == "suffix" and "-la" not in qaa.lexicon
    assert import_wordlist(qaa, tmp_path / "l.csv", replace=True)[:2] == (0, 0)


@pytest.mark.parametrize("date", ["01/02/2001", "2001-01-02", "1-Feb", "1-2-2001", "36923"])
def test_a_layout_is_exported_guarded_and_refused_as_a_date(qaa, slf, tmp_path, date):
    file = tmp_path / "all.csv"
    slf("lex", "export", qaa.corpus.path, file)
    assert import_wordlist(qaa, file, replace=True)[:2] == (0, 0)
    file.write_bytes(file.read_bytes().replace(b",'1-2-1", b"," + date.encode()))
    with pytest.raises(FormatError, match=r"all\.csv:\d+: .* a date"):
        import_wordlist(qaa, file, replace=True)


def workbook(path, *sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_workbook_is_read_and_its_other_worksheets_are_named(qaa, tmp_path):
    rows = [["Words"], ["Form", "Gloss", "Date"], ["dóri", 3, date(2024, 3, 1)], ["'-su", "PST"]]
    tally = import_wordlist(qaa, workbook(tmp_path / "l.xlsx", [["About"]], rows))
    assert (tally.added, [each.code for each in tally.problems]) == (2, ["sheet-left-out"])
    assert (qaa.lexicon["dóri"].gloss, qaa.lexicon["dóri"]["Date"]) == ("3", "2024-03-01")
    assert qaa.lexicon["su"]["ty"] == "suffix"


def test_cells_that_a_spreadsheet_converted_are_not_taken_in_silence(qaa, tmp_path):
    rows = [["form", "gloss"], ["=-su", "PST"], ["dori", True], ["velu", 1.3]]
    tally = import_wordlist(qaa, workbook(tmp_path / "l.xlsx", rows))
    assert [each.line for each in tally.problems if each.code == "sheet-cell"] == [2, 3, 4]
    assert qaa.lexicon["su"].gloss == "PST"
    with pytest.raises(FormatError, match=r"xlsx:5: .* into 2024-03-01"):
        import_wordlist(qaa, workbook(tmp_path / "l.xlsx", [*rows, [date(2024, 3, 1), "sea"]]))


def test_an_old_workbook_is_named(qaa, slf, tmp_path):
    (tmp_path / "l.xls").write_bytes(b"\xd0\xcf\x11\xe0\0")
    assert "save it as .xlsx" in slf("lex", "import", qaa.corpus.path, tmp_path / "l.xls").err


def test_a_new_affix_is_stored_as_texts_have_it_and_then_corrected(qaa, tmp_path):
    for gloss in ("1SG", "1PL"):
        (tmp_path / "l.csv").write_text(f"form,gloss,parts\n-ku,{gloss},\n-ka,Q,\nkaku,,ka -ku\n")
        import_wordlist(qaa, tmp_path / "l.csv", replace=True)
        assert dict(qaa.lexicon["ku"]) == {"id": "ku", "g": gloss, "ty": "suffix"}
    assert (qaa.lexicon["kaku"].gloss, qaa.lexicon["ka.2"]["ty"]) == ("fish-1PL", "suffix")


def test_a_row_with_another_gloss_names_what_it_gave_the_entry(slf, tmp_path):
    lexicon = Corpus(tmp_path / "c", create=True).add("qaa").lexicon
    lexicon.add("mit", gloss="see")
    (tmp_path / "w.csv").write_text("form,gloss,pos,note\nmit,louse,n,on the head\n")
    said = slf("lex", "import", tmp_path / "c", tmp_path / "w.csv").err
    assert "which is 'see', and gains this row's 'c', 'n'. If the row is another word" in said


@pytest.mark.parametrize(
    ("headings", "gloss"),
    [
        ("Translation,Source", "dog"),
        ("Gloss (Spanish),English gloss", "AB"),
        ("Inglés,Source", None),
    ],
)
def test_glosses_under_another_heading_are_read_or_missed_aloud(tmp_path, headings, gloss):
    (tmp_path / "a.csv").write_text(f"```\nWord,{headings}\nmira,dog,AB\n```\n", encoding="utf-8")
    language = Corpus.init(tmp_path / "c", "qaa")["qaa"]
    tally = import_wordlist(language, tmp_path / "a.csv")
    assert (tally.added, [each.code for each in tally.problems]) == (1, ["no-gloss"])
    assert language.lexicon["mira"].get("g") == gloss
