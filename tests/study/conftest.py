import pytest
from building import ROOT

from hdg_study.config.assembly import checked_claims
from hdg_study.config.files import read_config


@pytest.fixture
def default_config():
    return read_config(ROOT / "config/config.yaml")


@pytest.fixture(scope="session")
def ledger():
    return checked_claims(ROOT / "config/claims.yaml", ROOT / "workflow/schemas/claims.schema.yaml")
