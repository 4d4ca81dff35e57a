import importlib
import os
import sys

import pytest

from common import TESTS, edid

sys.path.append(str(TESTS / "guest"))
import rig  # noqa: E402
import session  # noqa: E402


@pytest.fixture(scope="session")
def keyboard():
    return session.Keyboard()


@pytest.fixture(scope="session")
def desktop(keyboard):
    """The module of the desktop that DESKTOP names, running on a B133XW01 V7 with our packages."""
    rig.load_module("fuse")
    rig.plug(edid("B133XW01-V7"))
    rig.add_backlight()
    rig.run(f"dpkg -i {rig.WORK}/*.deb")
    module = importlib.import_module(os.environ["DESKTOP"])
    module.start()
    return module
