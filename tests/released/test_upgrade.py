"""What each released daemon stored opens whole under today's. Uses the last release's harness."""

import os
import signal
from pathlib import Path

import pytest

import world as harness
from common import edid, wait_until

BUILDS = [Path(build) for build in os.environ["PANELGUARD_RELEASE_BUILDS"].split(":")]
pytestmark = pytest.mark.parametrize("release", BUILDS, ids=lambda build: build.parent.name)


def start_release(world, monkeypatch, release):
    with monkeypatch.context() as patch:
        patch.setattr(harness, "BUILD", release)
        world.start()
    assert Path("/proc", str(world.daemon.pid), "exe").resolve().parent == release.resolve()


def test_a_laptops_level_limits_hours_and_own_entry(world, machine, monkeypatch, release):
    light = machine.add_laptop(edid(text=b"NV133FHM-N61"))
    world.write("etc/panels.d/mine.toml", world.run(release / "panelguardctl", "report", "--entry"))
    start_release(world, monkeypatch, release)
    world.call("SetLimits", "ss", "20%", "200")
    world.call("SetBrightness", "u", 77)
    wait_until(lambda: world.get("LampHours") > 2 / 3600)
    world.shut_down()
    light.set(255)
    world.start()
    assert [world.get(name) for name in ["Brightness", "MinBrightness", "MaxBrightness", "Match"]
            ] == [77, 51, 200, "exact"]
    assert world.get("LampHours") >= 2 / 3600 and world.problems() == []


def test_a_kiosk_that_was_off_with_a_typo_in_its_config(world, machine, monkeypatch, release):
    connector = machine.add_connector(edid("B140XTT01.1"))
    connector.write("enabled", "disabled")
    machine.add_kiosk_lines()
    world.configure('[panel.eDP-1.drive]\npwm_device = "2080000.pwm"\n'
                    'supply = "/sys/devices/platform/panel-vdd/state"')
    start_release(world, monkeypatch, release)
    world.call("SetPwmFrequency", "u", 400)
    world.call("SetBrightness", "u", 1234)
    world.call("SetPower", "b", False)
    world.stop(signal.SIGKILL)
    connector.write("edid", b"")
    world.configure("[panel.eDP-1.drive")
    world.start()
    assert [world.get(name) for name in ["Model", "Powered", "PwmFrequency", "Brightness"]
            ] == ["B140XTT01.1", False, 400, 1234]
