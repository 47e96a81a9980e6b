import ast
from pathlib import Path

import slfcorpus

LAYERS = [
    "errors",
    "width",
    "progress",
    "store",
    "corpus",
    "interlinear",
    "formats",
    "search",
    "maintain",
    "web",
    "_api",
    "cli",
]
PACKAGE = Path(slfcorpus.__file__).parent


def nodes(layers):
    for layer in layers:
        for path in (PACKAGE / layer).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                yield layer, path.name, node


def imported(node):
    if isinstance(node, ast.Import):
        return [each.name for each in node.names]
    return [node.module] if isinstance(node, ast.ImportFrom) else []


def test_imports_point_down_only():
    upward = [
        (file, module)
        for layer, file, node in nodes(LAYERS)
        for module in imported(node)
        if module.startswith("slfcorpus.")
        if LAYERS.index(module.split(".")[1]) > LAYERS.index(layer)
    ]
    assert upward == []


def test_only_the_corpus_objects_call_up_through_the_front_door():
    calls = {
        (layer, node.attr)
        for layer, _, node in nodes(LAYERS[:-1])
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "slfcorpus"
    }
    assert calls == {("corpus", "_Analyser"), ("corpus", "concordance"), ("corpus", "to_html")}
