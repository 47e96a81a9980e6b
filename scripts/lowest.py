"""Print the lowest version that pyproject.toml allows of each dependency, for `pip install -r`.

Usage: python scripts/lowest.py [EXTRA]...
"""

import re
import sys
import tomllib
from pathlib import Path

PYPROJECT = Path(__file__).parent.parent / "pyproject.toml"


def lowest(requirement: str) -> str:
    """Return `name==1.2` for `name>=1.2`. The bound must therefore be a released version."""
    found = re.match(r"([\w.-]+) *[>~=]= *([\w.]+)", requirement)
    if not found:
        sys.exit(f"{PYPROJECT}: '{requirement}' has no lower bound. Write it like name>=1.2.")
    return f"{found[1]}=={found[2]}"


if __name__ == "__main__":
    project = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]
    requirements = project["dependencies"]
    for extra in sys.argv[1:]:
        requirements += project["optional-dependencies"][extra]
    print(*map(lowest, requirements), sep="\n")
