import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.indexes"]

settings.register_profile(
    "quick", max_examples=60, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")

SHARED = Path(os.environ.get("WORDSPOT_TEST_DATA", Path(__file__).resolve().parents[2] / "shared"))


@pytest.fixture(scope="session")
def shared():
    """`shared("formats/ctm")` is a path in the real data. A test skips only where there is none at all."""

    def find(relative):
        if not SHARED.exists() and "WORDSPOT_TEST_DATA" not in os.environ:
            pytest.skip(f"no real data at {SHARED}; WORDSPOT_TEST_DATA names its folder")
        if not (SHARED / relative).exists():
            pytest.fail(f"the real data at {SHARED} lacks {relative}", pytrace=False)
        return SHARED / relative

    return find
