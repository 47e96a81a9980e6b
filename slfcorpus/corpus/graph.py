"""Following links that may loop."""

from collections.abc import Callable, Iterable


def descend(
    roots: Iterable[str],
    links: Callable[[str], Iterable[str]],
    cycle: Callable[[list[str]], Exception | None],
) -> list[str]:
    """Return the roots and every node reachable from them, each once, depth first.

    A loop raises the exception that `cycle(path)` returns; if that is None, the walk goes on.
    """
    seen: dict[str, None] = {}
    path: dict[str, None] = {}
    stack = [iter(roots)]
    while stack:
        node = next(stack[-1], None)
        if node is None:
            stack.pop()
            if path:
                path.popitem()
        elif node in path:
            trail = list(path)
            if error := cycle([*trail[trail.index(node) :], node]):
                raise error
        elif node not in seen:
            seen[node] = path[node] = None
            stack.append(iter(links(node)))
    return list(seen)


def children_first(roots: Iterable[str], links: Callable[[str], Iterable[str]]) -> list[str]:
    """Return the roots and every node reachable from them, each after the nodes it links to.

    A link that closes a loop is ignored.
    """
    done: list[str] = []
    seen: set[str] = set()
    stack = [("", iter(roots))]
    while stack:
        node = next(stack[-1][1], None)
        if node is None:
            done.append(stack.pop()[0])
        elif node not in seen:
            seen.add(node)
            stack.append((node, iter(links(node))))
    return done[:-1]


def heights(roots: Iterable[str], links: Callable[[str], Iterable[str]]) -> dict[str, int]:
    """Return the height of every node reachable from `roots`. A node without links has height 1."""
    found: dict[str, int] = {}
    for node in children_first(roots, links):
        found[node] = 1 + max((found.get(child, 0) for child in links(node)), default=0)
    return found
