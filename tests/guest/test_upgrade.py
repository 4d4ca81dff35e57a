"""Today's package, installed over the last release's while that is running."""

import os

import pytest

import gate_rig as gate
import rig
from common import wait_until
from rig import run


def version():
    return run("dpkg-query -W -f '${Version}' panelguard")


def state():
    return [rig.get(name) for name in ["Brightness", "MinBrightness", "MaxBrightness", "Gate"]]


@pytest.fixture
def last_release():
    rig.load_module("fuse")
    run(f"dpkg --purge panelguard && dpkg -i {rig.WORK}/released/panelguard_*.deb")
    released = version()
    rig.start_laptop()
    yield released
    if version() == released:
        rig.install()


def test_an_upgrade_keeps_the_level_the_limits_and_the_gate(last_release):
    run("panelguardctl limit --min 100 --max 240 && panelguardctl gate on && panelguardctl set 180")
    wait_until(state, [180, 100, 240, "on"])
    shown = rig.level()

    rig.install()
    run(f"dpkg --compare-versions {version()} gt {last_release}")
    assert os.readlink(f"/proc/{rig.unit('MainPID')}/exe") == "/usr/libexec/panelguardd"
    wait_until(state, [180, 100, 240, "on"], seconds=60)
    assert (gate.hardware(), rig.level(), gate.covered()) == ((180, 0), shown, gate.FILES)

    rig.set_level(1)
    wait_until(gate.hardware, (100, 0))
    assert all(100 <= record.values[0] <= 255 and record.values[1] == 0
               for record in rig.kernel_log("backlight"))
