import sys

import pytest

from common import TESTS, edid

sys.path.append(str(TESTS / "guest"))
import gnome  # noqa: E402
import rig  # noqa: E402


@pytest.fixture(scope="session")
def keyboard():
    """With the packages installed, and GNOME running on a B133XW01 V7."""
    rig.load_module("fuse")
    rig.plug(edid("B133XW01-V7"))
    rig.add_backlight()
    rig.run(f"dpkg -i {rig.WORK}/*.deb")
    keys = gnome.Keyboard()
    gnome.start()
    print(rig.run("gnome-shell --version"))
    return keys
