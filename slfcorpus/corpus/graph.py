"""Following links that may loop."""

from collections.abc import Callable, Iterable

_Links = Callable[[str], Iterable[str]]


def _walk(
    roots: Iterable[str], links: _Links, cycle: Callable[[list[str]], Exception | None]
) -> tuple[list[str], list[str]]:
    """Go depth first, and return the nodes in the order of entering and of leaving them."""
    seen, path, left = dict[str, None](), dict[str, None](), list[str]()
    stack = [iter(roots)]
    while stack:
        node = next(stack[-1], None)
        if node is None:
            stack.pop()
            if path:
                left.append(path.popitem()[0])
        elif node in path:
            trail = list(path)
            if error := cycle([*trail[trail.index(node) :], node]):
                raise error
        elif node not in seen:
            seen[node] = path[node] = None
            stack.append(iter(links(node)))
    return list(seen), left


def descend(
    roots: Iterable[str], links: _Links, cycle: Callable[[list[str]], Exception | None]
) -> list[str]:
    """Return the roots and every node reachable from them, each once, depth first.

    A loop raises the exception that `cycle(path)` returns; if that is None, the walk goes on.
    """
    return _walk(roots, links, cycle)[0]


def children_first(roots: Iterable[str], links: _Links) -> list[str]:
    """Return the roots and every node reachable from them, each after the nodes it links to.

    A link that closes a loop is ignored.
    """
    return _walk(roots, links, lambda loop: None)[1]


def heights(roots: Iterable[str], links: _Links) -> dict[str, int]:
    """Return the height of every node reachable from `roots`. A node without links has height 1."""
    found: dict[str, int] = {}
    for node in children_first(roots, links):
        found[node] = 1 + max((found.get(child, 0) for child in links(node)), default=0)
    return found
