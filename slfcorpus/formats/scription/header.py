"""The YAML header, with every scalar kept as the text that was typed."""

import re
from collections.abc import Iterator
from typing import Any

from slfcorpus.errors import LimitError
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.model import TITLE, Items
from slfcorpus.interlinear.nested import pack, unpack
from slfcorpus.store.limits import MAX_YAML_NODES, check_depth

HEADER = re.compile(r"\s*---[^\S\n]*\n(.*?)^(?:---|\.\.\.)[^\S\n]*$", re.DOTALL | re.MULTILINE)
VERBATIM = "header"


def _build(events: Iterator[Any], source: Source) -> Any:
    import yaml

    anchors: dict[str | None, tuple[Any, int]] = {}
    nodes = 0

    def node(event: Any, depth: int) -> Any:
        nonlocal nodes
        check_depth(depth, source.name, event.start_mark.line + 2)
        before, nodes = nodes, nodes + 1
        value: Any = []
        if isinstance(event, yaml.AliasEvent):
            value, size = anchors[event.anchor]
            nodes += size
        elif isinstance(event, yaml.ScalarEvent):
            value = event.value
        else:
            while not isinstance(child := next(events), yaml.CollectionEndEvent):
                value.append(node(child, depth + 1))
            if isinstance(event, yaml.MappingStartEvent):
                pairs, value = len(value) // 2, dict(zip(value[::2], value[1::2], strict=True))
                if len(value) < pairs:
                    raise ValueError("a key is repeated")
        if nodes > MAX_YAML_NODES:
            message = f"the header expands past the limit of {MAX_YAML_NODES:,} nodes"
            raise LimitError(message, source.name, event.start_mark.line + 2, "Use fewer aliases.")
        if event.anchor:
            anchors[event.anchor] = value, nodes - before
        return value

    values = [node(event, 0) for event in events if isinstance(event, yaml.NodeEvent)]
    return values[0] if len(values) == 1 else values or {}


def read_header(content: str, source: Source) -> Items:
    """The header's properties. One that is not valid YAML is reported and kept verbatim."""
    import yaml

    items = Items()
    try:
        fields = _build(yaml.parse(content.replace("\xa0", " "), yaml.SafeLoader), source)
        if not isinstance(fields, dict):
            raise ValueError("it is not a list of `key: value` lines")
    except LimitError:
        raise
    except (yaml.YAMLError, ValueError, KeyError, TypeError) as error:
        line = getattr(getattr(error, "problem_mark", None), "line", -1) + 2
        message = f"cannot read the header: {getattr(error, 'problem', error)}"
        source.report("scription-header", message, line, "Put values that hold ': ' in quotes.")
        if title := re.search(r"(?im)^title:\s*(.+)", content):
            items.add(TITLE, title[1].strip())
        items.add(VERBATIM, content.strip())
        return items
    for key, value in fields.items():
        if key.lower() != "title":
            items.add("header." * (key == TITLE or key == "scription") + key, pack(value))
        elif isinstance(value, dict) and value and all(isinstance(v, str) for v in value.values()):
            for lang, title in value.items():
                items.add(TITLE, title, lang)
        else:
            items.add(TITLE, value if isinstance(value, str) else pack(value))
    if "utterances" in fields:
        source.report("scription-header", "the header has 'utterances'", 1, "Remove that key.")
    if not items.get(TITLE):
        source.report("scription-header", "the header has no title", 1, "Add `title: ...`.")
    return items


def write_header(items: Items) -> str:
    import yaml

    fields: dict[str, Any] = {}
    if titles := items.of_type(TITLE):
        tagged = any(title.lang for title in titles)
        fields["title"] = {t.lang or "en": t.value for t in titles} if tagged else titles[0].value
    for type, value, lang in items:
        if type != TITLE:
            key = type.removeprefix("header.") + f"-{lang}" * bool(lang)
            while key in fields:
                key += "_"
            fields[key] = unpack(value)
    dumped = yaml.safe_dump(fields, allow_unicode=True, sort_keys=False, width=1 << 20)
    return f"---\n{dumped}---\n" if fields else ""
