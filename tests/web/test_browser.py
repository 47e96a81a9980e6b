"""The served site and the static one, as a reader uses them in Chromium."""

import csv
import shutil
import threading

import pytest
from playwright.sync_api import expect, sync_playwright

from slfcorpus import Corpus
from slfcorpus.web.server import local_server
from slfcorpus.web.site import export_site
from tests.conftest import ROOT

SCRIPT = "<script>document.title='ran'</script><img src=x>"


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("no browser: install chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("web") / "sample-corpus"
    shutil.copytree(ROOT / "sample-corpus", folder, ignore=shutil.ignore_patterns(".slfcorpus"))
    corpus = Corpus(folder)
    with corpus.transaction():
        heb = corpus.add("heb", "Hebrew")
        heb.lexicon.add("ספר", g=SCRIPT)
        text = heb.txt.add(ti=SCRIPT)
        text.append("ילד קורא ספר.", g=f"A boy reads {SCRIPT}", sp="Dan", **{"g-es": "Un niño"})
        for _ in range(120):
            text.append("ילד", g="boy")
        other = corpus.add("xxx", "Allomorphs")
        for form, gloss, lemma in [
            ("te", "pus", "te"),
            ("re", "NFIN", "=te"),
            ("wa", "FOC", "=ba"),
        ]:
            other.lexicon.add(form, g=gloss, lemma=lemma)
        other.lexicon.add("ba", g="FOC", lemma="=ba", ty="enclitic")
        other.lexicon.add("ba.1", g="but", of="ba")
        other.lexicon.add("bo", g="go")
        other.lexicon.add("bore", pp="bo re", mb="1=2")
        other.txt.add().append("te bore ba wa ba.1")
    return corpus


@pytest.fixture(scope="module", params=["served", "static"])
def home(request, corpus):
    if request.param == "static":
        yield export_site(list(corpus.values()), corpus.path.with_name("site")).home.as_uri()
        return
    with local_server(corpus.path) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.port}/"
        server.shutdown()


@pytest.fixture
def page(browser, home):
    """A page that may make no error, and ask for nothing outside its site."""
    with browser.new_context() as context:
        page, faults, own = context.new_page(), [], (home.rpartition("/")[0], "data:", "blob:")
        page.on("pageerror", faults.append)
        page.on("request", lambda r: r.url.startswith(own) or faults.append(r.url))
        page.goto(home)
        yield page
        assert faults == []


def follow(page, name, within="main"):
    page.locator(within).get_by_role("link", name=name).first.click()
    page.wait_for_load_state()


def search(page, lang, mode, typed):
    follow(page, "Search", f"#lang-{lang}")
    page.get_by_label(mode, exact=True).check()
    page.locator("#typed").press_sequentially(typed)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_a_morph_leads_to_its_entry_and_a_hit_back_to_its_sentence(page):
    follow(page, "Mtoto na maembe")
    morph = page.locator("#s1 .morph").nth(3)
    form, gloss = morph.locator(".m").bounding_box(), morph.locator(".g").bounding_box()
    assert form["x"] == gloss["x"] and form["y"] < gloss["y"]
    morph.click()
    entry = page.locator(".entry:visible")
    expect(entry.locator("h1")).to_have_text("li")
    expect(entry.locator(".meaning")).to_have_text("PST")
    expect(entry.locator(".relation")).to_contain_text("alipanda")
    expect(entry.locator(".total")).to_contain_text("8 hits")
    follow(page, "1.3", ".entry:visible")
    expect(page.locator(".sentence:target")).to_contain_text("Some small children came.")


def test_the_toc_is_a_tree_and_rows_can_be_hidden(page):
    expect(page.locator("#lang-deu .tree .tree .tree a").first).to_contain_text("und die Maus")
    follow(page, "Mtoto na maembe")
    page.get_by_label("Glosses").uncheck()
    expect(page.locator("#s1 .g").first).to_be_hidden()
    expect(page.locator("#s1 .m").first).to_be_visible()


def test_keystrokes_turn_into_script_as_they_are_typed(page):
    search(page, "deu", "Form", 'Ko"nig')
    expect(page.locator("#typed")).to_have_value("König")
    expect(page.locator(".match").first).to_have_text("König")
    page.locator(".name").click()
    follow(page, "Search", "#lang-rus")
    page.locator("#typed").press_sequentially("zhuk z")
    expect(page.locator("#typed")).to_have_value("жук з")


@pytest.mark.parametrize(
    ("mode", "typed", "matches"),
    [
        ("Form", "Tag", ["Tages", "Tag", "Geburtstag", "Tag", "Tage"]),
        ("Form", "sah, dasz", ["sah, dass"]),
        ("Loose", "kase", ["Käse"] * 2),
    ],
)
def test_searching_for_forms(page, mode, typed, matches):
    search(page, "deu", mode, typed)
    expect(page.locator(".match")).to_have_text(matches)
    expect(page.locator(".plot svg").first).to_be_visible()


def test_an_affix_is_found_by_its_mark_and_any_translation_by_its_words(page):
    search(page, "swh", "Form", "-a")
    expect(page.locator(".total")).to_contain_text("10 hits")
    page.locator(".name").click()
    search(page, "heb", "Translation", "niño")
    expect(page.locator(".kwic mark")).to_have_text(["niño"])


def test_right_to_left_hits_fit_a_phone(page):
    page.set_viewport_size({"width": 340, "height": 600})
    search(page, "heb", "Form", "קורא")
    left, match, right = (
        page.locator(each).bounding_box() for each in (".left", ".match", ".right")
    )
    assert 0 < right["x"] < match["x"] < match["x"] + 20 < left["x"] < 340


def test_searching_translations(page):
    search(page, "deu", "Translation", "hungry")
    expect(page.locator(".kwic mark")).to_have_text(["hungry"] * 2)


def test_a_page_of_hits_has_the_true_total_and_the_download_all(page):
    search(page, "heb", "Form", "ילד")
    expect(page.locator(".total")).to_contain_text("121 hits")
    expect(page.locator(".kwic li")).to_have_count(50)
    with page.expect_download() as download:
        page.get_by_text("Download all").click()
    with open(download.value.path(), encoding="utf-8-sig") as file:
        assert [row["loc"] for row in csv.DictReader(file)] == [f"1.{n}" for n in range(1, 122)]


def test_the_lexicon_is_sorted_and_filtered(page):
    follow(page, "Lexicon", "#lang-swh")
    page.locator("#typed").fill("child")
    page.keyboard.press("Enter")
    forms = page.locator("tbody td:first-child")
    expect(forms).to_have_text(["Mtoto", "toto", "Watoto"])
    # The list can be there before the script that acts on the choice.
    page.wait_for_load_state()
    page.locator("[name=sort]").select_option("gloss")
    expect(forms).to_have_text(["toto", "Watoto", "Mtoto"])


def test_a_timed_sentence_plays_from_its_start_to_its_end(page):
    follow(page, "Der Schuster und die Maus")
    page.locator("#s2 .translation").click()
    player = page.locator("#player")
    expect(page.locator(".playing")).to_have_id("s2")
    assert player.evaluate("p => p.currentTime") >= 3.2
    expect(page.locator(".playing")).to_have_count(0, timeout=30_000)
    assert player.evaluate("p => p.paused && p.currentTime >= 4.6 && !p.ended")


def test_the_keyboard_alone_plays_and_copies(page):
    page.evaluate("document.querySelector('#lang-deu .tree .tree .tree a').focus()")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    page.evaluate("addEventListener('copy', e => window.copied = e.clipboardData.getData('text'))")
    page.locator("#s1 .id").focus()
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator(".playing")).to_have_id("s1")
    page.get_by_label("Copy 3.1 as LaTeX").press("Enter")
    expect(page.locator("#status")).to_have_text("Copied.")
    assert page.evaluate("copied").startswith("\\begin{exe}")


def test_markup_in_a_title_and_a_gloss_shows_as_text(page):
    follow(page, SCRIPT)
    expect(page.locator("h1")).to_have_text(SCRIPT)
    expect(page.locator("#s1 .g").last).to_have_text(SCRIPT)
    follow(page, "ספר")
    expect(page.locator(".entry:visible .meaning")).to_have_text(SCRIPT)
    expect(page.locator(".kwic")).to_contain_text(SCRIPT)
    expect(page.locator(".plot")).to_contain_text(SCRIPT)
    assert (page.locator("main script, main img").count(), page.title() == "ran") == (0, False)


def test_right_to_left_a_phone_and_print(page):
    page.set_viewport_size({"width": 340, "height": 600})
    follow(page, SCRIPT)
    first, second = (page.locator("#s1 .word").nth(n).bounding_box() for n in (0, 1))
    assert first["x"] > second["x"]
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    follow(page, "Next")
    expect(page.locator(".sentence")).to_have_count(21)
    follow(page, "All on one page")
    expect(page.locator(".sentence")).to_have_count(121)
    page.emulate_media(media="print")
    expect(page.locator(".top, .copy").filter(visible=True)).to_have_count(0)


@pytest.mark.parametrize(
    ("typed", "matches"),
    [("te", ["te", "bore"]), ("=te", ["bore"]), ("=ba", ["ba", "wa"]), ("ba", ["ba", "wa", "ba"])],
)
def test_a_headword_finds_its_allomorphs_as_the_command_does(page, corpus, typed, matches):
    search(page, "xxx", "Form", typed)
    expect(page.locator(".match")).to_have_text(matches)
    assert [hit.match for hit in corpus["xxx"].concordance(typed)] == matches
