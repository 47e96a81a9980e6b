"""Sheets of examples. The samples are model-written."""

import datetime

import openpyxl
import pytest

import slfcorpus
from slfcorpus import formats
from slfcorpus.errors import FormatError
from slfcorpus.interlinear.leipzig import segmented, word_gloss

ROWS = (
    "Bolum tariu.,bolum tari-u,goat jump-3,The goat jumps.\n"
    "Nemi velu.,nemi vel-u,child see-3,The child sees.\n"
)
HEADER = "Text,Morphemes,Gloss,Translation\n"
FIRST = [("Bolum", "bolum", "goat"), ("tariu", "tari-u", "jump-3")]


def read(content, **options):
    problems = []
    texts = formats.loads(content, "sheet", problems=problems, **options)
    return texts, [each for each in problems if each.severity == "warning"]


def glossed(phrase):
    return [(w.form, segmented(w), word_gloss(w)) for w in phrase.lexical_words]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def cells(content):
    return [line.split(",") for line in content.splitlines()]


@pytest.mark.parametrize(
    "content",
    [
        HEADER + ROWS,
        "Sentence,Segmentation,Glosses,Free translation\n" + ROWS,
        "TRANSCRIPTION,Morpheme break,Gloss (English),English\n" + ROWS,
        "Oración,Morfemas,Glosa,Traducción\n" + ROWS,
        "My examples\n\n" + (HEADER + ROWS).replace(",", ";"),
        (HEADER + ROWS).replace(",", "\t"),
    ],
)
def test_usual_headings_need_no_options(content):
    problems = []
    [text] = formats.loads(content, problems=problems)
    assert [each.translation for each in text.phrases] == ["The goat jumps.", "The child sees."]
    assert glossed(text.phrases[0]) == FIRST
    assert [each for each in problems if each.severity != "note"] == []


def test_other_columns_are_kept_and_do_not_reorder_the_rows():
    [text], warnings = read(
        "No.,Example,Spanish translation,English,Notes,Consultant,Position,Date,\n"
        "1a,Bolum tariu.,Salta.,It jumps.,Fast.,AB,z,2024-03-01,odd\n"
        "1b,Nemi velu.,,,,,a,,\n"
    )
    assert sorted(text.phrases[0].items) == [
        ("Date", "2024-03-01", ""), ("Position", "z", ""), ("column_9", "odd", ""),
        ("g", "It jumps.", ""), ("g", "Salta.", "es"), ("n", "Fast.", ""), ("ref", "1a", ""),
        ("sp", "AB", ""),
    ]  # fmt: skip
    assert warnings == []


def test_cells_tell_numbers_and_titles_from_sentences():
    [text], warnings = read("Sentence,Text,Translation\n1,Bolum tariu.,It jumps.\n")
    assert (text.phrases[0].text, warnings) == ("Bolum tariu.", [])
    texts, warnings = read("Text,Sentence\nGoat,Bolum tariu.\n,Bolum ta.\nChild,Nemi velu.\n")
    assert [(text.title, len(text.phrases)) for text in texts] == [("Goat", 2), ("Child", 1)]
    assert warnings == []


def test_a_sentence_divided_like_its_gloss_gives_whole_words():
    [text], warnings = read("Example,Gloss,Translation\nBolum tari-u.,goat jump-3,It jumps.\n")
    assert (text.phrases[0].text, warnings) == ("Bolum tariu.", [])
    assert glossed(text.phrases[0])[1] == ("tariu", "tari-u", "jump-3")


@pytest.mark.parametrize(
    ("content", "option"),
    [
        ("Bolumic,English\nBolum tariu.,The goat jumps.\n", "--code txn=Bolumic"),
        ("Swahili,English\nBolum tariu.,The goat jumps.\n", "--code txn=Swahili"),
        ("Language,Meaning\nBolum tariu.,The goat jumps.\n", "--code txn=Language"),
        ("Sentence,Gloss\nBolum tariu.,The goat jumps.\n", "--code gl=Gloss"),
        (
            "Sentence,Source text,English\nBolum tariu.,Bolum tario.,The goat jumps.\n",
            '--code "txn=Source text"',
        ),
    ],
)
def test_a_guess_is_warned_of_with_the_option_to_use(content, option):
    [text], [warning] = read(content)
    assert (text.phrases[0].text, text.phrases[0].translation) == (
        "Bolum tariu.",
        "The goat jumps.",
    )
    assert "guessed" in warning.message and option in warning.remedy


def test_remarks_under_the_heading_of_morphs_do_not_replace_the_words():
    [text], [warning] = read("Sentence,Analysis,English\nBolum tariu.,subject comes first,Jumps.\n")
    assert text.phrases[0].text == "Bolum tariu." and "--code m=Analysis" in warning.remedy
    assert text.phrases[0].items.get("Analysis") == "subject comes first"


def test_times_in_another_unit_are_warned_of(tmp_path):
    assert "milliseconds" in read("Start,End,Text\n1000,2500,Bolum tariu.\n")[1][0].message
    assert read("Start,End,Text\n1000,1003,Bolum tariu.\n")[1] == []
    rows, problems = [["Start", "Text"], [datetime.time(1, 23), "Bolum tariu."]], []
    formats.load(workbook(tmp_path / "a.xlsx", Sheet=rows), problems=problems)
    assert "hours and minutes" in problems[0].message


def test_codes_settle_every_doubt():
    content = "Bolumic,Frei\nBolum tariu.,Sie springt.\n"
    with pytest.raises(FormatError, match=r"Bolumic, Frei.*--code txn="):
        read(content)
    assert "--code tln=Frei" in read(content, codes={"txn": "Bolumic"})[1][0].remedy
    problems = []
    [text] = formats.loads(content, codes={"txn": "Bolumic", "tln-de": "Frei"}, problems=problems)
    assert (text.phrases[0].items, problems) == ([("g", "Sie springt.", "de")], [])


@pytest.mark.parametrize(
    "content",
    [
        "form,gloss,pos\nbolum,goat,n\ntari,jump up,v\n",
        "Bolumic,English\nbolum,goat\ntari,jump\n",
        "Transcription,Gloss\nbolum,goat\ntari,jump\n",
        "Headword,Gloss,Example,Translation\nbolum,goat,Bolum tariu.,The goat jumps.\n",
    ],
)
def test_a_word_list_is_sent_to_lex_import(content):
    with pytest.raises(FormatError, match=r"word list.*slf lex import.*--code txn="):
        read(content)


def test_only_marks_are_judgements():
    rows = "".join(f"{mark},Bolum tariu.\n" for mark in ["*", "??", "", "ok", "bad", "3"])
    [text], [warning] = read("Judgment,Sentence\n" + rows)
    assert [p.items.get("judgement") for p in text.phrases] == ["*", "??", None, None, "*", None]
    assert (text.phrases[5].items.get("Judgment.text"), warning.line) == ("3", 7)


def test_a_workbook_is_the_same_source_as_its_csv(tmp_path):
    (tmp_path / "a.csv").write_text(HEADER + ROWS, encoding="utf-8")
    book = workbook(tmp_path / "a.xlsx", Sheet1=[[], *cells(HEADER + ROWS)])
    assert formats.load(book) == formats.load(tmp_path / "a.csv")
    done = [
        slfcorpus.import_files(tmp_path / "c", f, lang="qaa") for f in (book, tmp_path / "a.csv")
    ]
    assert [(each.outcomes[0].status, each.problems) for each in done] == [
        ("added", []),
        ("unchanged", []),
    ]


def test_each_worksheet_is_a_text_and_others_are_named(tmp_path):
    rows, problems = cells(HEADER + ROWS), []
    book = workbook(tmp_path / "a.xlsx", Goat=rows, People=[["Name"], ["Ana"]], Child=rows, No=[])
    assert [text.title for text in formats.load(book, problems=problems)] == ["Goat", "Child"]
    assert [(each.code, each.file) for each in problems] == [("sheet-left-out", f"{book}[People]")]


def test_cells_that_a_spreadsheet_converted_are_reported_by_row(tmp_path):
    day = datetime.datetime(2024, 3, 1)
    rows = [
        ["ID", "Text", "Morphemes", "Gloss", "Translation", "Date", "Start"],
        [1.1, "Ta.", "ta", 3, 82, day, datetime.time(0, 1, 2)],
        [1.2, "Tau.", "ta-u", day, True, day, 2.5],
        [1.2, "Ku.", "=-ku", "PL", "Many.", day],
    ]
    problems = []
    [text] = formats.load(workbook(tmp_path / "a.xlsx", Sheet=rows), problems=problems)
    first = text.phrases[0]
    assert (glossed(first), first.translation, first.start) == ([("Ta", "ta", "3")], "82", 62)
    assert (first.items.get("ref"), first.items.get("Date")) == ("1.1", "2024-03-01")
    said = [(p.line, p.message.split("'")[1]) for p in problems if p.code == "sheet-cell"]
    assert said == [(3, "1.2"), (3, "2024-03-01"), (3, "TRUE"), (4, "1.2"), (4, "-ku")]


def test_a_csv_shows_what_a_spreadsheet_converted_too():
    _, warnings = read(HEADER + ROWS + "Ta.,#NAME?,3-Jan,Here.\n")
    assert [each.line for each in warnings if each.code == "sheet-cell"] == [4, 4]


def test_a_merged_cell_holds_for_its_rows_and_a_number_keeps_its_zeros(tmp_path):
    rows = [["ID", "Speaker", "Text"], [7, "AB", "Bolum tariu."], [8, None, "Nemi velu."]]
    book = openpyxl.load_workbook(workbook(tmp_path / "a.xlsx", Sheet=rows))
    book.active.merge_cells("B2:B3")
    book.active["A3"].number_format = "000"
    book.save(tmp_path / "a.xlsx")
    [text] = formats.load(tmp_path / "a.xlsx")
    assert text.phrases[1].items == [("ref", "008", ""), ("sp", "AB", "")]


def test_a_damaged_workbook_is_refused(tmp_path):
    book = workbook(tmp_path / "a.xlsx", Sheet=cells(HEADER + ROWS))
    with pytest.raises(FormatError, match="Leave out --from"):
        formats.load(book, "toolbox")
    book.write_bytes(book.read_bytes()[:300])
    with pytest.raises(FormatError, match="save it again"):
        formats.load(book)


@pytest.mark.parametrize(
    "example",
    [
        "{},bolum tari-u,\n,goat jump-3SG,\n,The goat jumps.,\n",
        "{},bolum tari-u,The goat jumps.\n,goat jump-3SG,\n",
        "{},bolum tari-u,\n,goat jump-3SG,The goat jumps.\n",
        "{},bolum tariu,\n,bolum tari-u,\n,goat jump-3SG,\n,The goat jumps.,\n,,\n",
    ],
)
def test_lines_stacked_in_rows_are_one_example(example):
    [text], warnings = read("No,Example,Translation\n" + example.format(1) + example.format(2))
    assert [each.translation for each in text.phrases] == ["The goat jumps."] * 2
    assert glossed(text.phrases[1])[1] == ("tariu", "tari-u", "jump-3SG")
    assert warnings == []


@pytest.mark.parametrize(
    "content",
    [
        "No,Text\n1,bolum tari-u\n,goat jump-3SG\n,It jumps.\n2,nemi vel-u\n,child see-3SG\n",
        "No,Text\n1,Bolum tariu.\n,The goat is in a pen.\n2,Nemi velu.\n,She saw the goat.\n",
        'No,Text\n1,"bolum tari-u\ngoat jump-3SG"\n',
        "ID,Morphemes,Gloss\n1,bolum,goat\n1,tari-u,jump-3\n2,nemi,child\n2,vel-u,see-3\n",
    ],
)
def test_rows_that_are_only_part_of_an_example_get_a_warning(content):
    assert [each.code for each in read(content)[1]] == ["sheet-rows"]


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("Sentence,Translation", "--code txn=Translation --code tln=Sentence"),
        ("Prompt,Response", "--code txn=Response --code tln=Prompt"),
        ("Target,Source", "--code txn=Source --code tln=Target"),
    ],
)
def test_english_prompts_get_the_options_to_use(header, options):
    rows = "\nThe goat is in a pen.,Bolum tariu.\nShe saw the goat.,Nemi velu.\n"
    [warning] = read(header + rows)[1]
    assert options in warning.remedy
    [text], warnings = read(header + rows, codes=dict(e.split("=") for e in options.split()[1::2]))
    assert (text.phrases[0].text, warnings) == ("Bolum tariu.", [])


def test_glosses_under_the_heading_translations_are_glosses():
    [text], [warning] = read("Text,Translations\nbolum tari-u,goat jump-3SG\n")
    assert glossed(text.phrases[0])[1] == ("tariu", "tari-u", "jump-3SG")
    assert "--code tln=Translations" in warning.remedy
