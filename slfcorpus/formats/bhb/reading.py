"""Reading Bow-Hughes-Bird XML."""

from xml.etree.ElementTree import Element

from slfcorpus.corpus.media import Media
from slfcorpus.formats.bhb import languages, olac
from slfcorpus.formats.flextext import levels, media, names, texts
from slfcorpus.formats.flextext.levels import Faults
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.model import Text


def recognizes(source: Source) -> bool:
    return levels.is_interlinear(source)


def read(source: Source) -> list[Text]:
    faults = Faults(source)
    elements = levels.text_elements(olac.with_namespaces(source))
    read = [_text(element, source, faults) for element in elements]
    faults.report()
    return texts.grouped(read, source)


def _text(element: Element, source: Source, faults: Faults) -> Text:
    metadata = olac.take(element)
    languages.unfold(element)
    level = levels.read_level(element, faults)
    language = names.take(level.items, names.LANGUAGE)
    linked: dict[str, Media] = {}
    for item in level.items.of_type(names.MEDIA):
        if media.link(linked, item.value, source):
            level.items.remove(item)
    text = texts.read_text(level, names.BHB_MORPH, source, faults)
    text.items[:0] = metadata
    text.media = linked
    text.language = language.value if language else olac.language(metadata) or text.language
    return text
