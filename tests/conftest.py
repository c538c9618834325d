import gc
import json
import os
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from hdg_elasticity.command.main import main
from hdg_study.meshes.geo import GmshUnavailableError, gmsh_session

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=20,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
gc.set_threshold(200_000)  # with all the libraries loaded, a full collection takes 0.2 s

# These start first, so that no worker is left with one of them at the end.
SLOWEST = (
    "test_workflow",
    "test_study_command",
    "test_tutorials",
    "test_examples",
    "test_rounds",
    "test_page_in_a_browser",
)


def pytest_configure(config):
    config.option.loadscopereorder = False  # or xdist puts the files with most tests first


def pytest_collection_modifyitems(items):
    rank = {name: index for index, name in enumerate(SLOWEST)}
    items.sort(key=lambda item: rank.get(item.path.stem, len(rank)))


@pytest.fixture(scope="session")
def needs_gmsh():
    try:
        with gmsh_session():
            pass
    except GmshUnavailableError as error:
        (pytest.fail if os.environ.get("HDG_REQUIRE_GMSH") else pytest.skip)(str(error))


@pytest.fixture
def gmsh(needs_gmsh):
    with gmsh_session() as api:
        yield api


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    def assert_refused(self, *words):
        assert (self.status, self.out) == (2, "")
        assert all(word in self.err for word in words), self.err


@pytest.fixture
def command(capsys):
    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run
