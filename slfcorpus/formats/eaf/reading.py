"""Reading an ELAN file as one text."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from slfcorpus.errors import FormatError
from slfcorpus.formats import xmltree
from slfcorpus.formats.eaf._borrowed import forget_borrowed_types
from slfcorpus.formats.eaf._interpreting import interpret
from slfcorpus.formats.eaf.document import Document
from slfcorpus.formats.eaf.header import read_header
from slfcorpus.formats.eaf.inference import Inference
from slfcorpus.formats.eaf.roles import declared_role, recorded_roles, stated_roles
from slfcorpus.formats.eaf.structure import Structure
from slfcorpus.formats.language_tags import language_of
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.model import NOTE, Text

_ROOT = "ANNOTATION_DOCUMENT"


def recognizes(source: Source) -> bool:
    return xmltree.root_name(source) == _ROOT


def read(source: Source) -> list[Text]:
    return [Reading(source).text]


class Reading:
    """A file's `text`, with all that was found out about its tiers on the way."""

    def __init__(self, source: Source) -> None:
        self.root = root = xmltree.parse(source)
        for element in root.iter():
            element.tag = element.tag.rpartition("}")[2]
        if root.tag != _ROOT:
            message = f"not an ELAN file: it begins with <{root.tag}>, not <{_ROOT}>"
            raise FormatError(message, source.name, xmltree.line_of(root), "Leave out --from.")
        self.document = Document(root, source)
        tiers = self.document.tiers
        forget_borrowed_types(tiers)
        recorded = recorded_roles(root, tiers, source)
        self.stated = stated_roles(tiers, source, recorded)
        self.structure = structure = Structure(tiers, self.stated)
        self.text = text = read_header(root, source)
        self.added = [tier for tier in recorded if recorded[tier] == declared_role(tier)]
        self.inference, self.sentences = interpret(tiers, structure, source, text, self.added)
        for stray in self.document.strays:
            text.items.add(NOTE, f"{stray.tier.name}: {stray.value}")
        _name_language(text, root, structure, self.inference)


def _name_language(text: Text, root: Element, structure: Structure, inference: Inference) -> None:
    labels = {e.get("LANG_ID", ""): e.get("LANG_LABEL") for e in root.iterfind("LANGUAGE")}
    for tag, is_exact in _language_tags(root, labels, structure, inference):
        code = tag if is_exact else language_of(tag)
        if code not in ("", "und"):
            text.language = code
            text.language_name = re.sub(r" \([a-z]{2,3}\)$", "", labels.get(tag) or "") or None
            return


def _language_tags(
    root: Element, labels: dict[str, str | None], structure: Structure, inference: Inference
) -> Iterator[tuple[str, bool]]:
    """Yield each tag that may name the language spoken, and whether slfcorpus exported it."""
    for tier in [*inference.texts.values(), *structure.words]:
        hint = structure.hints[tier]
        yield hint.lang if hint.level else tier.lang, bool(declared_role(tier))
    # DoReCo lists the language without referring to it.
    if len(labels) == 1 and not any("LANG_REF" in each.attrib for each in root.iter()):
        yield from ((tag, False) for tag in labels if tag not in ("en", "eng"))
