"""The firmware's tables from inside the unit's sandbox, and an unlisted panel's real mode."""

import json
from pathlib import Path

import pytest

import rig
from common import edid, wait_until
from video_tables import vbt

DEBUGFS = Path("/sys/kernel/debug/dri/0")


@pytest.fixture
def intel_debugfs():
    """i915's files, with their modes, below the real debugfs's root."""
    rig.run(f"mount -t tmpfs -o mode=755 none {DEBUGFS}")
    for name, contents in [("i915_vbt", vbt(1000)),
                           ("i915_capabilities", b"pch: 7\nrawclk rate: 19200 kHz\n")]:
        (DEBUGFS / name).write_bytes(contents)
        (DEBUGFS / name).chmod(0o444)
    yield
    rig.run(f"systemctl stop panelguard; umount {DEBUGFS}")


def start(panel):
    rig.plug(panel)
    (rig.PANEL / "backlight").write_text("intel_backlight 96000")
    rig.run("udevadm settle; systemctl start panelguard")
    wait_until(lambda: rig.get("Backlight"), rig.BACKLIGHT.name)


def test_the_sandbox_lets_the_tables_be_read(intel_debugfs):
    # QEMU has no VFCT, but every ACPI table has the same owner and mode.
    with rig.unit_settings("ExecStartPre=grep -q FACP /sys/firmware/acpi/tables/FACP"):
        start(edid())
    assert (rig.get("PwmFrequency"), rig.get("Firmware")["pwm_hz"]) == (200, 1000)
    assert rig.get("MinBrightness") == 2602


def test_a_user_is_told_that_the_table_takes_root(intel_debugfs):
    start(edid())
    assert "1000 Hz" in rig.run("panelguardctl firmware")
    assert "it takes root" in rig.run("runuser -u visitor panelguardctl firmware", status=1)
    assert "asks for 1000 Hz" in rig.run("runuser -u visitor panelguardctl status")


def test_an_unlisted_panels_mode_is_checked_against_its_edid():
    start(edid(text=b"X133CD02.0"))
    assert rig.get("Match") == "none"
    with rig.mode_set():
        checks = json.loads(rig.run("panelguardctl audit --json"))["checks"]
    [mode] = [check for check in checks if check["check"] == "mode"]
    assert mode["result"] == "pass" and "EDID" in mode["detail"]
