import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real():
    """The folder of other people's files, which the project does not hold."""
    folder = ROOT / os.environ.get("SLF_REAL_DATA", "../shared/real")
    if not folder.is_dir():
        pytest.skip("no real data: set SLF_REAL_DATA to its folder")
    return folder.resolve()
