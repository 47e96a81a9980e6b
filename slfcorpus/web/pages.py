"""Filling the templates, for the server and the static site alike."""

import math
import re
from collections import Counter
from collections.abc import Callable, Collection
from functools import cache, lru_cache
from pathlib import PureWindowsPath
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.media import MEDIA_KEYS
from slfcorpus.corpus.text import Text
from slfcorpus.errors import NotFoundError
from slfcorpus.interlinear._analysis import Analysis
from slfcorpus.interlinear._layout import edges
from slfcorpus.interlinear.extracting import capitals_of
from slfcorpus.interlinear.keys import IMPORT
from slfcorpus.interlinear.leipzig import annotated, unmarked
from slfcorpus.interlinear.model import GLOSS
from slfcorpus.store._faults import faults_met
from slfcorpus.web.entries import fields
from slfcorpus.web.links import SENTENCES_A_PAGE, WHOLE, Links
from slfcorpus.web.media import recording
from slfcorpus.web.sentences import Layout, Shown, direction

_LABEL = re.compile(r"((?<![^\W\d])[A-Z]{2,}(?![^\W\d])|(?<=\d)[A-Z](?![^\W\d]))")


class Pager(NamedTuple):
    """One page of a list, from 1."""

    page: int
    total: int
    size: int
    link: Callable[[int], str]

    @property
    def last(self) -> int:
        return max(math.ceil(self.total / self.size), 1)

    @property
    def span(self) -> tuple[int, int]:
        if not 1 <= self.page <= self.last:
            raise NotFoundError(f"there is no page {self.page}; the last is {self.last}")
        return (self.page - 1) * self.size, min(self.page * self.size, self.total)

    @property
    def near(self) -> list[int]:
        pages = {1, self.last, *range(self.page - 2, self.page + 3)}
        return sorted(page for page in pages if 1 <= page <= self.last)


class Node(NamedTuple):
    """A text in the tree. Its children are listed only where it first stands."""

    id: str
    title: str
    type: str | None
    has_sound: bool
    children: list["Node"]


@lru_cache(4096)
def _small_capitals(gloss: str, capitals: frozenset[str] = frozenset()) -> Markup:
    pieces = _LABEL.split(gloss)
    return Markup().join(
        Markup("<abbr>%s</abbr>") % piece if i % 2 and piece not in capitals else escape(piece)
        for i, piece in enumerate(pieces)
    )


def _other_glosses(morph: Analysis) -> list[str]:
    return [item.value for item in morph.items.of_type(GLOSS) if item.value != morph.gloss]


def _strokes(places: list[float]) -> str:
    """An SVG path with a stroke for each hit; where they crowd, its height is their number."""
    bins = Counter(round(place * 200) * 5 for place in places)
    most = max(bins.values()) if len(places) > 100 else 1
    return "".join(f"M{x} 10v-{min(10 * hits / most, 10):.1f}" for x, hits in bins.items())


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.filters.update(gloss=_small_capitals, direction=direction, thousands="{:,}".format)
    templates.filters.update(strokes=_strokes, title_of=title_of, edges=edges, unmarked=unmarked)
    templates.filters["basename"] = lambda path: PureWindowsPath(path).name
    templates.filters.update(joined=annotated, other_glosses=_other_glosses)
    templates.filters["flat"] = lambda lists: [each for own in lists for each in own]
    return templates


def title_of(text: Text) -> str:
    source = text.metadata.get(IMPORT + "file", "").rpartition("/")[2]
    return text.title or source or f"Text {text.id}"


class Pages:
    """Renders pages within one `corpus.reading()`. With `only`, other texts are not named."""

    def __init__(self, corpus: Corpus, links: Links, only: Collection[Text] | None = None) -> None:
        self.links = links
        self._corpus, self._only = corpus, only
        self._layout = cache(lambda language: Layout(language, links))

    def render(self, template: str, language: Language | None = None, **values: Any) -> str:
        name = self._corpus.path.resolve().stem
        values["faults"] = [] if self.links.is_static else list(dict.fromkeys(faults_met()))
        values["capitals"] = capitals_of(language) if language else frozenset()
        page = _templates().get_template(template + ".html")
        return page.render(
            links=self.links, corpus=name, language=language, here=template, **values
        )

    def _is_shown(self, text: Text) -> bool:
        return self._only is None or text in self._only

    def _tree(self, texts: list[Text], seen: set[Text]) -> list[Node]:
        nodes = []
        for text in texts:
            is_new = text not in seen
            seen.add(text)
            children = self._tree(text.children, seen) if is_new else []
            if self._is_shown(text):
                has_sound = "audio" in text.metadata or "video" in text.metadata
                nodes.append(
                    Node(text.id, title_of(text), text.metadata.get("ty"), has_sound, children)
                )
            else:
                nodes += children
        return nodes

    def home(self, languages: list[Language]) -> str:
        trees = [(each, self._tree(each.txt.roots(), set())) for each in languages]
        return self.render("home", trees=trees)

    def pager(self, text: Text, page: int) -> Pager:
        def link(page: int) -> str:
            return self.links.text(text.language.id, text.id, page)

        size = len(text.blocks())
        return Pager(page or 1, size, (size or 1) if page == WHOLE else SENTENCES_A_PAGE, link)

    def text(self, text: Text, page: int = 1) -> str:
        language, pager = text.language, self.pager(text, page)
        start, end = pager.span
        # One more, whose start is the end of the last one shown.
        numbers = range(start + 1, min(end + 1, pager.total) + 1)
        shown = [self._layout(language).sentence(text.sentence(number)) for number in numbers]
        found = {key: each for key in MEDIA_KEYS if (each := recording(text, key))}
        media = {
            key: self.links.media(language.id, each.text, key, each.file)
            for key, each in found.items()
            if each.file
        }
        player = next((key for key in ("audio", "video") if key in media), None)
        offset = (found[player].media.start or 0) if player else 0
        first = text.sentence(1).start if pager.total else None
        return self.render(
            "text",
            language,
            text=text,
            title=title_of(text),
            parents=[(each.id, title_of(each)) for each in text.parents if self._is_shown(each)],
            children=self._tree(text.children, set()),
            fields=fields(text.metadata.block, ("id", "ti", "ch", *MEDIA_KEYS)),
            sentences=_with_ends(shown)[: end - start],
            pager=pager,
            media=media,
            player=player,
            # Times that begin before the stretch of the recording count from its start.
            offset=offset if first is not None and first < offset else 0,
            missing=[each.media.pathname for each in found.values() if not each.file],
        )


def _with_ends(shown: list[Shown]) -> list[Shown]:
    following = [*(each.start for each in shown[1:]), None]
    return [
        each._replace(end=after)
        if each.end is None and after and after > (each.start or 0)
        else each
        for each, after in zip(shown, following, strict=False)
    ]
