"""Ten corrections here and ten others in a real source, which is also reordered."""

import re
import shutil
from xml.etree import ElementTree

import pytest

import slfcorpus
from slfcorpus import Corpus
from slfcorpus.maintain.entries import set_entry


def reverse(parent, tag):
    own = parent.findall(tag)
    parent[:] = [each for each in parent if each.tag != tag] + own[::-1]


def kalamang(file):
    tree = ElementTree.parse(file)
    phrases = list(tree.iter("phrase"))
    translations = [
        item for each in phrases for item in each.iterfind("item[@type='gls']") if item.text
    ]
    for number in range(7):
        translations[2 * number].text += f" theirs{number}"
    for number in range(7, 10):
        phrases[4 * number].find(".//morph/item[@type='gls']").text = f"theirs{number}"
    reverse(tree.find(".//paragraphs"), "paragraph")
    tree.write(file, encoding="utf-8")


def cofan(file):
    tree = ElementTree.parse(file)
    for tier, numbers in (("English", range(7)), ("Gloss", range(7, 10))):
        values = [v for v in tree.iterfind(f"TIER[@TIER_ID='{tier}']//ANNOTATION_VALUE") if v.text]
        for number in numbers:
            values[3 + 9 * number].text += f".theirs{number}"
    # The times order the sentences, so only the tiers and the annotations in the XML can move.
    for tier in (tiers := tree.findall("TIER")):
        reverse(tier, "ANNOTATION")
    first = list(tree.getroot()).index(tiers[0])
    tree.getroot()[first : first + len(tiers)] = tiers[5:] + tiers[:5]
    tree.write(file, encoding="utf-8")


def nuuchahnulth(file):
    head, body = re.split(r"(?<=\n---)\n", file.read_text(encoding="utf-8"), maxsplit=1)
    first, *rest = [block.split("\n") for block in body.strip().split("\n\n")]
    for number in range(7):
        rest[2 + 9 * number][-1] += f" theirs{number}"
    for number in range(7, 10):
        rest[3 + 9 * number][3] = f"theirs{number}." + rest[3 + 9 * number][3]
    blocks = ("\n".join(block) for block in [first, *rest[40:], *rest[:40]])
    file.write_text(head + "\n" + "\n\n".join(blocks) + "\n", encoding="utf-8")


def glossed_words(language):
    return [
        (sentence.text, [word.gloss for word in sentence.analyses])
        for sentence in language.sentences()
    ]


@pytest.mark.parametrize(
    ("name", "correct"),
    [
        ("flextext/kalamang/glosses.flextext", kalamang),
        ("eaf/cofan/20170804_kuke_chiste_FACQ.eaf", cofan),
        ("scription/nuuchahnulth/Kingfisher.txt", nuuchahnulth),
    ],
)
def test_twenty_corrections_to_a_text(real, tmp_path, name, correct):
    file = shutil.copy(real / name, tmp_path / (real / name).name)
    slfcorpus.import_files(tmp_path / "c", file, lang="qaa")
    language = Corpus(tmp_path / "c")["qaa"]
    text = language.txt["1"]
    worded = [position for position, sentence in enumerate(text) if len(sentence.words) > 2]
    for number in range(7):
        text.change(worded[-2 - 3 * number], **{"n" if number % 2 else "g": f"ours{number}"})
    morphs = [m.sense for s in text[-20:] for w in s.analyses for m in w.morphs if m.gloss]
    rare = sorted(dict.fromkeys(morphs), key=lambda morph: len(language.concordance(morph)))
    for number in range(7, 10):
        set_entry(language, rare[number], {"g": f"ours{number}"})
    marked = {n: s.text for s in text for n in re.findall(r"ours\d", str(s.block))}
    before = glossed_words(language)

    correct(file)
    problems = slfcorpus.import_files(language, file, replace=True).problems

    shown = slfcorpus.to_text(text) + str([sentence.block for sentence in text])
    assert set(re.findall(r"(?:ours|theirs)\d", shown)) == {
        f"{side}{number}" for side in ("ours", "theirs") for number in range(10)
    }
    assert marked == {n: s.text for s in text for n in re.findall(r"ours\d", str(s.block))}
    assert not [each for each in problems if each.code in ("conflict", "overwritten", "gone")]
    after = glossed_words(language)
    assert (len(after), list(language.txt)) == (len(before), ["1"])
    assert all("theirs" in str(each) for each in after if each not in before)
    assert (after[1] == before[1]) == (correct is cofan)


def test_twenty_corrections_to_a_dictionary(real, tmp_path):
    file = shutil.copy(real / "toolbox/daakaka/db.sfm", tmp_path / "db.sfm")
    slfcorpus.import_files(tmp_path / "c", file, lang="bpa")
    language = Corpus(tmp_path / "c")["bpa"]
    senses = [form for form, entry in language.lexicon.items() if "of" in entry and "g" in entry]
    for number in range(10):
        set_entry(language, senses[7 * number], {"n" if number % 2 else "g": f"ours{number}"})
    before = {form: entry.get("g") for form, entry in language.lexicon.items()}

    records = re.split(r"(?m)^(?=\\lx )", file.read_text(encoding="utf-8"))
    late = [n for n in range(1200, len(records)) if re.search(r"\n\\ge \S", records[n])]
    homographs = [n for n in late if "\\hm" in records[n]]
    for number, place in enumerate([*homographs[:50:10], *late[-50::10]]):
        records[place] = re.sub(r"\n\\ge .*", rf"\n\\ge theirs{number}", records[place], count=1)
    file.write_text("\n".join([records[0], *records[:0:-1]]), encoding="utf-8")
    problems = slfcorpus.import_files(language, file, replace=True).problems

    stored = (tmp_path / "c/bpa/lexicon").read_text()
    assert sorted(re.findall(r"\t((?:ours|theirs)\d)\n", stored)) == sorted(
        f"{side}{number}" for side in ("ours", "theirs") for number in range(10)
    )
    after = {form: entry.get("g") for form, entry in language.lexicon.items()}
    assert after.keys() == before.keys()
    assert all(after[form].startswith("theirs") for form in after if after[form] != before[form])
    assert not [each for each in problems if each.code in ("conflict", "overwritten", "gone")]


@pytest.mark.parametrize("name", ["cofan", "turkish", "arapaho"])
def test_an_elan_file_is_exported_with_its_own_tiers_and_annotations(real, tmp_path, name):
    def annotations(file):
        eaf = pytest.importorskip("pympi").Eaf(str(file))
        return {
            tier: (
                sorted(
                    ((eaf.timeslots[a], eaf.timeslots[b], v) for a, b, v, _ in timed.values()),
                    key=str,
                ),
                referring,
                attributes,
            )
            for tier, (timed, referring, attributes, _) in eaf.tiers.items()
        }

    [source] = (real / "eaf" / name).glob("*.eaf")
    slfcorpus.import_files(tmp_path / "c", source, lang="qaa")
    done = slfcorpus.export(tmp_path / "c", tmp_path / "out.eaf")
    assert (done.left_out, done.problems) == (set(), [])
    assert annotations(tmp_path / "out.eaf") == annotations(source)
