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
    "cli",
]


def test_imports_point_down_only():
    package = Path(slfcorpus.__file__).parent
    upward = [
        (path.name, node.module)
        for rank, layer in enumerate(LAYERS)
        for path in (package / layer).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("slfcorpus.")
        if LAYERS.index(node.module.split(".")[1]) > rank
    ]
    assert upward == []
