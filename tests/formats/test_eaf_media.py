"""The names of recordings in ELAN files, which ELAN opens as they are written."""

import shutil
import unicodedata
from xml.etree import ElementTree

import pytest
from lxml import etree

from slfcorpus import formats
from slfcorpus.corpus.media import Media
from slfcorpus.interlinear.model import Phrase, Text, Word
from tests.formats.test_eaf import eaf, stored, tier, timed

URIS = ["take #2.wav", "at home.wav", "niño ŋa.wav", "a%20b.wav", "50%ab.wav", "R&D.wav"]
NAMES = [*URIS, "take [1].wav", "100% done.wav", "#1 #2.wav"]


def linking(name):
    name = name.replace("&", "&amp;")
    header = f'<MEDIA_DESCRIPTOR MEDIA_URL="file:///C:/{name}" RELATIVE_MEDIA_URL="./{name}"/>'
    return eaf(tier("tx", timed("bolu tamiki")), header=header)


def exported(path):
    return formats.dumps(Text([Phrase([Word("bolu")])], media={"audio": Media(path)}), "eaf")


@pytest.mark.parametrize("name", NAMES)
def test_an_export_leads_to_the_recording_without_decoding(slf, tmp_path, name):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / name).touch()
    (tmp_path / "in/a.eaf").write_text(linking(name), encoding="utf-8")
    assert slf("import", tmp_path / "c", tmp_path / "in/a.eaf").code == 0
    for kind in ("own", "generic"):
        out = tmp_path / kind / "a.eaf"
        assert slf("export", tmp_path / "c", out).code == 0
        link = ElementTree.parse(out).find("HEADER/MEDIA_DESCRIPTOR").get("RELATIVE_MEDIA_URL")
        assert link == f"../in/{name}"
        assert slf("import", tmp_path / f"c-{kind}", out).code == 0
        assert stored(tmp_path / f"c-{kind}").media["audio"].pathname == f"in/{name}"
        shutil.rmtree(tmp_path / "c/.slfcorpus")


@pytest.mark.parametrize("folder", ["", "../a [b]/", "/data/", "C:/data/", "//server/share/"])
@pytest.mark.parametrize("name", NAMES)
def test_a_recording_that_is_not_at_hand_keeps_its_name(folder, name):
    (text,) = formats.loads(exported(folder + name))
    assert (text.media["audio"].pathname, text.items) == (folder + name, [])


@pytest.mark.parametrize(
    ("written", "name"),
    [("take%20%5B1%5D.wav", "take [1].wav"), ("ni%C3%B1o.wav", "niño.wav"), ("5%ab.wav",) * 2],
)
def test_a_name_that_another_program_encoded_is_decoded(written, name):
    assert formats.loads(linking(written))[0].media["audio"].pathname == name


def test_a_recording_with_a_decomposed_name_is_found(slf, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / unicodedata.normalize("NFD", "niño.wav")).touch()
    (tmp_path / "in/a.eaf").write_text(linking("niño.wav"), encoding="utf-8")
    slf("import", tmp_path / "c", tmp_path / "in/a.eaf")
    media, [file] = stored(tmp_path / "c").media["audio"], (tmp_path / "in").glob("*.wav")
    assert media.locate(tmp_path) == file
    file = file.rename(file.with_name("niño.wav"))
    assert media.locate(tmp_path).samefile(file)


@pytest.mark.parametrize("name", NAMES)
def test_an_export_is_valid_but_for_a_name_that_is_no_uri(real, name):
    schema = etree.XMLSchema(file=str(real / "schemas/EAFv3.0.xsd"))
    assert schema.validate(etree.fromstring(exported(name).encode())) == (name in URIS)
    assert all("xs:anyURI" in error.message for error in schema.error_log)
