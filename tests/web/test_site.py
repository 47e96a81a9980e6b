import re
from urllib.parse import urlsplit


def test_every_link_leads_to_a_file_of_the_site(sample, slf, tmp_path):
    assert slf("export", sample, tmp_path / "site", "--to", "html").code == 0
    pages = {path: path.read_text("utf-8") for path in (tmp_path / "site").rglob("*.html")}
    links = {
        (path.parent, link)
        for path, content in pages.items()
        for link in re.findall(r'(?:href|src|action)="(?!data:|#)(.*?)"', content)
    }
    assert len(links) > 300
    for folder, link in links:
        target, fragment = (folder / urlsplit(link).path).resolve(), urlsplit(link).fragment
        assert target.is_file() and (not fragment or f'id="{fragment}"' in pages[target]), link


def test_a_text_that_is_withdrawn_leaves_no_trace(story, slf, tmp_path):
    site = tmp_path / "site"
    slf("export", story, site, "--to", "html")
    (site / "CNAME").write_text("mine")
    assert slf("export", story, site, "--to", "html", "--text", "3").code == 1
    assert slf("export", story, site, "--to", "html", "--text", "3", "--force").code == 0
    content = "".join(path.read_text("utf-8") for path in site.rglob("*") if path.is_file())
    assert "Tages" in content and "mine" in content
    assert not [word for word in ("Bär", "B\\u00e4r", "Tach", "Hello") if word in content]
