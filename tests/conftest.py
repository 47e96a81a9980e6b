import json
import os
import shutil
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from slfcorpus import Corpus
from slfcorpus.cli import main

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real():
    """The folder of other people's files, which the project does not hold."""
    folder = ROOT / os.environ.get("SLF_REAL_DATA", "../shared/real")
    if not folder.is_dir():
        pytest.skip("no real data: set SLF_REAL_DATA to its folder")
    return folder.resolve()


STORY = {
    "langs": "id\tdeu\nname\tGerman\nrom\tgerman\n",
    "roms/german.rom": '# umlauts\na"\t\\(e4)\ns$\t\\(df)\n',
    "deu/toc": "id\t1\nty\tstory\nti\tDer B\\(e4)r\nch\t2 3\n\nid\t2\n\nid\t3\n"
    'audio\t{"pathname": "media/3.wav", "start": 1, "end": 4.5}\n\nid\t4\npdf\tmedia/4.pdf\n',
    "deu/lexicon": "id\tTag\ng\tday\n\nid\tTages\npp\tTag -es\n\nid\tTach\ncf\tTagg\n\n"
    "id\tTagg\ncf\tTag\n\nid\tBank\ng\tbench\n\nid\tBank.1\nof\tBank\ng\tbank\n",
    "deu/txt/2": 'w\tDer Ba"r sas$ auf der Bank .\ng\tThe bear sat on the bench.\n\n'
    "w\tTach , Tag !\ng\tHello, hello!\n",
    "deu/txt/3": "t\t1.5\nw\tEines Tages\nt\t2\nw\tging er zur Bank.1 .\nt\t4\n"
    "g\tOne day he went to the bank.\n",
}


@pytest.fixture
def story(tmp_path):
    """The folder of a small model-written corpus."""
    for name, content in STORY.items():
        path = tmp_path / "story" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode())
    return tmp_path / "story"


@pytest.fixture
def deu(story):
    return Corpus(story)["deu"]


@pytest.fixture
def sample(tmp_path):
    """A copy of the sample corpus."""
    ignored = shutil.ignore_patterns(".slfcorpus")
    return shutil.copytree(ROOT / "sample-corpus", tmp_path / "sample-corpus", ignore=ignored)


@pytest.fixture
def symbolic_links(tmp_path_factory):
    """Skip the test where no symbolic link can be made."""
    link = tmp_path_factory.mktemp("links") / "link"
    with suppress(OSError):
        link.symlink_to(ROOT)
    if not link.is_symlink():
        pytest.skip("needs symbolic links: Wine makes none, and Windows only in Developer Mode")


@pytest.fixture(scope="session")
def items():
    """A function from a corpus folder to its files' bytes, without the private ones."""

    def read(folder):
        files = (p for p in folder.rglob("*") if p.is_file() and ".slfcorpus" not in p.parts)
        return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}

    return read


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def slf(capsys, monkeypatch):
    """Run the command in this process."""
    monkeypatch.delenv("COLUMNS", raising=False)

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(each) for each in arguments])
        return Run(stop.value.code, *capsys.readouterr())

    return run
