"""Limits on kernel backlights."""

import signal
import time

import pytest
from gi.repository import GLib

from common import PANELS, edid, wait_until


@pytest.mark.parametrize("panel", PANELS)
def test_each_datasheet_panel(world, machine, panel):
    model, match, becomes, off_ms = PANELS[panel]
    light = machine.add_laptop(edid(panel))
    world.start()
    assert (world.get("Model"), world.get("Match")) == (model, match)

    light.set(2)
    wait_until(lambda: world.get("Brightness"), becomes)
    assert light.level() == becomes
    assert world.get("Corrections") == (becomes != 2)

    start = time.monotonic()
    world.call("SetPower", "b", False)
    assert light.read("bl_power") == "4" and not world.get("Powered")
    world.call("SetPower", "b", True)
    assert time.monotonic() - start >= off_ms / 1000
    assert light.read("bl_power") == "0"

    spec = world.call("GetSpec")
    assert spec["power_sequence.off_ms"]["min"] == off_ms
    assert all("section" in fact["source"] for fact in spec.values() if isinstance(fact, dict))


def test_own_requests_are_clamped(world, light):
    assert world.call("SetBrightness", "u", 0) == 13
    assert world.call("SetBrightness", "u", 2**32 - 1) == 255
    assert world.call("SetPercent", "du", -1e300, 0) == 13
    assert world.call("Step", "i", 2**31 - 1) == 255
    assert world.call("Step", "i", -2**31) == 13
    assert (light.level(), world.get("Corrections")) == (13, 0)


@pytest.mark.parametrize("number", [float("nan"), float("inf")])
def test_a_percent_that_is_no_number_is_refused(world, light, number):
    for call in [("SetPercent", "du", number, 0), ("StepPercent", "d", number)]:
        with pytest.raises(GLib.Error, match="InvalidArgs"):
            world.call(*call)
    assert light.level() == 127


def test_a_held_power_on_blocks_nothing(world, machine):
    world.write("etc/panels.d/slow.toml",
                'format = 1\nmodel = "B133HAN03.0"\nsource = "test"\npower_sequence.off_ms = 3000')
    light = machine.add_laptop(edid())
    world.start()
    world.call("SetPower", "b", False)
    waiting = world.spawn("panelguardctl", "on")
    time.sleep(0.5)
    assert world.call("SetBrightness", "u", 60) == 60
    assert (waiting.poll(), light.read("bl_power")) == (None, "4")
    assert waiting.wait() == 0
    assert (light.level(), light.read("bl_power")) == (60, "0")


def test_a_driver_that_cannot_switch_off_says_so(world, machine):
    light = machine.add_laptop(edid(), name="amdgpu_bl0")
    world.start()
    assert "cannot switch the light off" in world.ctl("off", status=1)
    assert world.get("Enforcement")["power_off"] == "unavailable"
    light.set(0)
    wait_until(light.level, 13)


def test_an_early_power_on_by_another_program_is_reported(world, light):
    violations = world.listen("Violation")
    light.write("bl_power", 4)
    wait_until(lambda: world.get("Powered"), False)
    light.write("bl_power", 0)
    wait_until(lambda: [kind for kind, _ in violations()], ["power_off"])
    assert light.read("bl_power") == "0"


def test_report_only(world, machine):
    world.configure("[panel.eDP-1]\nenforce = false")
    light = machine.add_laptop(edid())
    world.start()
    violations = world.listen("Violation")
    light.set(2)
    wait_until(lambda: len(violations()), 1)
    assert light.level() == 2
    assert world.audit()["duty"][0] == "fail"


def test_another_revision_gets_advice_and_no_limits(world, machine):
    machine.add_laptop(edid(text=b"B133HAN03.1"))
    world.start()
    assert (world.get("Match"), world.get("MinBrightness")) == ("family", 1)
    assert 'set model = "B133HAN03.0"' in world.ctl("status")


@pytest.mark.parametrize("crash_first", [False, True])
def test_stopping_lights_what_we_switched_off(world, light, crash_first):
    world.call("SetPower", "b", False)
    if crash_first:
        world.stop(signal.SIGKILL)
        world.start()
        assert light.read("bl_power") == "4"
    world.stop()
    assert light.read("bl_power") == "0"


def test_stopping_leaves_what_another_program_switched_off(world, light):
    light.write("bl_power", 4)
    wait_until(lambda: world.get("Powered"), False)
    world.stop()
    assert light.read("bl_power") == "4"


def test_a_second_daemon_is_refused(world, light):
    assert "another panelguardd" in world.run(*world.daemon_command(), status=1)


def test_audit_reads_the_device_tree_debugfs_and_hwmon(world, machine):
    world.configure('[panel.eDP-1]\ntemperature_sensor = "board/temp2"')
    machine.add_connector(edid())
    machine.add_pwm_backlight(4095, period_ns=40_000)
    machine.add("hwmon", "hwmon4").write("name", "board")
    (machine.root / "sys/devices/hwmon4/temp2_input").write_text("41500\n")
    debugfs = machine.root / "sys/kernel/debug/dri/0/eDP-1"
    debugfs.mkdir(parents=True)
    (debugfs / "i915_panel_timings").write_text("Panel power cycle delay: 600\n")
    world.start()
    assert (world.get("PwmFrequency"), world.get("DutyMapping")) == (25000, "exact")
    assert {check: result for check, (result, _) in world.audit().items()} == {
        "duty": "pass", "frequency": "fail", "power_off": "pass", "mode": "unknown",
        "lamp_hours": "pass", "temperature": "pass"}
    assert "from 40000 to 1000000 ns" in world.ctl("audit", status=1)
