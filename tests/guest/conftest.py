import pytest

import gate_rig
import rig


@pytest.fixture(scope="session")
def package():
    rig.install()
    return rig.unit("ActiveState"), rig.unit("UnitFileState")


@pytest.fixture(autouse=True)
def clean(package):
    rig.reset()
    yield
    print(rig.run("journalctl -u panelguard -n 12 -o cat"))


@pytest.fixture
def laptop():
    """A B133HAN03.0 with a backlight of 255 levels, and the service running."""
    rig.start_laptop()


@pytest.fixture
def gated(clean):
    """That laptop, with a floor and the gate."""
    gate_rig.start_gated_laptop()
    yield
    print(rig.run("journalctl -u 'panelguard-gate*' -n 12 -o cat"))
