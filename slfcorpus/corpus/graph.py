"""Following links that may loop."""

from collections.abc import Callable, Iterable


def descend(
    roots: Iterable[str],
    links: Callable[[str], Iterable[str]],
    cycle: Callable[[list[str]], Exception],
) -> list[str]:
    """All that the roots lead to, each once, parents first. A loop raises `cycle(path)`."""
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
            raise cycle([*trail[trail.index(node) :], node])
        elif node not in seen:
            seen[node] = path[node] = None
            stack.append(iter(links(node)))
    return list(seen)
