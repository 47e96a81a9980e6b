import re
import sys

import pytest

from slfcorpus.web.server import create_app, local_server


@pytest.fixture
def get(story):
    return create_app(story).test_client().get


def test_a_hand_edit_shows_on_reload(story, get):
    assert "Wolf" not in get("/text/deu/2").text
    (story / "deu/txt/2").write_text("w Wolf\n")
    assert "Wolf" in get("/text/deu/2").text
    assert "1 hit<" in get("/search/deu?q=Wolf").text


def test_a_faulty_item_is_named_with_its_line(story, get):
    (story / "deu/txt/2").write_text("w a\nt soon\n")
    assert "2:2: &#39;soon&#39; is not a time" in get("/text/deu/2").text


def test_it_listens_on_loopback_and_refuses_other_hosts_and_changes(story, get):
    with local_server(story) as server:
        assert server.socket.getsockname()[0] == "127.0.0.1"
    for host, status in [
        ("localhost:1", 200),
        ("example.org", 403),
        ("localhost.example.org", 403),
    ]:
        assert get("/", headers={"Host": host}).status_code == status
    assert create_app(story).test_client().post("/text/deu/2").status_code == 405


def test_only_the_media_that_the_toc_names_are_served_with_ranges(story, deu, get):
    (story.parent / "media").mkdir()
    for name in ("3.wav", "other.wav", "notes.txt"):
        (story.parent / "media" / name).write_bytes(b"0123456789")
    with get("/media/deu/3/audio", headers={"Range": "bytes=2-4"}) as part:
        assert (part.status_code, part.data, part.mimetype) == (206, b"234", "audio/wav")
    deu.toc["2"].change({"audio": "media/notes.txt", "n": "media/other.wav"})
    for path in (
        "/media/deu/2/audio",
        "/media/deu/2/n",
        "/media/other.wav",
        "/static/../server.py",
    ):
        assert get(path).status_code == 404


@pytest.mark.parametrize(
    ("query", "matches"),
    [
        ("mode=gloss&q=day", ["Tach", "Tag", "Tages"]),
        ('mode=cql&q="zur|der" []', ["der Bank", "zur Bank"]),
        ("q=Tag&sort=right", ["Tag", "Tages", "Tach"]),
    ],
)
def test_searches_by_gloss_and_cql_and_sorting(get, query, matches):
    assert re.findall(r'class="match">(.*?)<', get(f"/search/deu?{query}").text) == matches


def test_an_entry_has_its_relations_and_its_own_senses_hits(get):
    page = get("/entry/deu?form=Bank").text
    assert "Other senses" in page and "1 hit<" in page
    assert all(label in get("/entry/deu?form=Tag").text for label in ("Variants", "Part of"))


def test_the_lexicon_follows_the_alphabet(deu, get):
    deu.metadata["alphabet"] = "t b a g ch"
    forms = re.findall(r"<td><a [^>]*><bdi>(.*?)<", get("/lexicon/deu").text)
    assert forms == ["Tag", "Tagg", "Tages", "Tach", "Bank", "Bank"]


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/search/deu?mode=cql&q=[", 400),
        ("/search/deu?mode=x&q=a", 400),
        ("/text/deu/2?page=9", 404),
        ("/text/fra/1", 404),
        ("/entry/deu?form=none", 404),
    ],
)
def test_a_wrong_request_gets_a_message(get, path, status):
    assert (get(path).status_code, 'class="error"' in get(path).text) == (status, True)


def test_a_missing_extra_gives_the_install_command(story, slf, monkeypatch):
    monkeypatch.setitem(sys.modules, "flask", None)
    assert 'pip install "slfcorpus[web]"' in slf("serve", story).err


def test_nested_metadata_reads_as_text(deu, get):
    deu.toc["2"]["people"] = '[{"name": "A", "roles": ["speaker", "editor"]}, "B"]'
    assert "name: A; roles: speaker, editor\nB<" in get("/text/deu/2").text


def test_a_page_shows_asides_other_glosses_kept_lines_and_pauses(story, deu, get):
    deu.lexicon["Tag"].change({"g-es": "día", "ty": "suffix"})
    (story / "deu/txt/4").write_text(
        "w Tag ja\nspan aside GK 2 2 / 2 ja\nw.lit hello _\ngl unaligned\n\nt 1\nt 2.5\n"
    )
    page = get("/text/deu/4").text
    assert [
        each for each in ("GK: ", "día", "hello", "unaligned", "pause, 1.5 s") if each not in page
    ] == []
    assert "<bdi>-Tag</bdi>" in get("/lexicon/deu").text
