"""Faults that users of other backlight tools report. Drivers that fail writes are in the guest."""

import time

import pytest

from common import MANAGER, NAME, edid, wait_until
from world import LOGIND

UNLISTED = edid(text=b"NV133FHM-N61")


def test_a_held_dimmer_key_never_reaches_black(world, machine):
    light = machine.add_laptop(UNLISTED, maximum=973)
    world.start()
    assert [world.call("Step", "i", -1) for _ in range(40)][-1] == 1
    light.set(0)
    wait_until(lambda: world.get("Powered"), False)
    assert light.level() == 0
    world.configure('[panel.eDP-1]\nzero = "floor"')
    world.reload()
    light.set(0)
    wait_until(light.level, 1)


def test_a_dsi_panel_with_no_edid_takes_a_raw_floor(world, machine):
    world.configure("[panel.DSI-1]\nmin_brightness = 10")
    machine.add_connector(b"", "DSI-1")
    light = machine.add_backlight(machine.add("i2c", "i2c-10"), "10-0045")
    world.start()
    assert world.panels() == ["/org/panelguard1/panel/DSI_1"]
    light.set(7)
    wait_until(light.level, 10)


def test_a_floor_against_flicker_takes_one_write(world, machine):
    light = machine.add_laptop(UNLISTED, maximum=852)
    world.start()
    world.ctl("limit", "--min", "334")
    light.set(100)
    wait_until(light.level, 334)
    time.sleep(0.3)
    assert world.get("Corrections") == 1


@pytest.mark.parametrize("systemd_is_late", [False, True])
def test_a_very_low_level_outlives_systemd_backlight(world, machine, systemd_is_late):
    light = machine.add_laptop(UNLISTED, maximum=640, level=6)
    world.start()
    world.shut_down()
    light.set(640 if systemd_is_late else 32)
    world.start()
    if systemd_is_late:
        light.set(32)
    wait_until(light.level, 6)
    light.set(32)
    wait_until(lambda: world.get("Brightness"), 32)


def test_a_ceiling_holds_where_the_top_wraps_round(world, machine):
    world.configure("[panel.eDP-1]\nmax_brightness = 64267")
    light = machine.add_laptop(UNLISTED, name="amdgpu_bl1", maximum=65535)
    world.start()
    light.set(65535)
    wait_until(light.level, 64267)
    assert world.call("SetPercent", "du", 100, 0) == 64267


def test_every_step_moves_on_a_coarse_backlight(world, machine):
    machine.add_laptop(UNLISTED, name="acpi_video0", maximum=15, level=0, type="firmware")
    world.start()
    assert [world.call("StepPercent", "d", 1) for _ in range(15)] == list(range(1, 16))
    assert [world.call("Step", "i", -1) for _ in range(14)] == list(range(14, 0, -1))


def test_the_connectors_own_backlight_wins(world, machine):
    machine.add_backlight(machine.add("pci", "0000:01:00.0"), "nvidia_0", 100)
    machine.add_laptop(edid())
    world.start()
    assert world.get("Backlight") == "intel_backlight"


def test_the_choice_is_explained_and_can_be_overridden(world, machine):
    machine.add_connector(edid())
    machine.add_backlight(machine.gpu, "amdgpu_bl0")
    machine.add_backlight(machine.add("wmi", "wmi0"), "nvidia_wmi_ec_backlight", type="firmware")
    world.start()
    assert ("amdgpu_bl0: it belongs to the panel's GPU; not used: nvidia_wmi_ec_backlight"
            in world.ctl("status"))
    world.configure('[panel.eDP-1]\nbacklight = "nvidia*"')
    world.reload()
    assert world.get("Backlight") == "nvidia_wmi_ec_backlight"


def test_level_and_limits_follow_the_panel_through_renumbering(world, machine):
    light = machine.add_laptop(edid(), name="amdgpu_bl0", level=102)
    world.start()
    world.ctl("limit", "--min", "51")
    world.shut_down()
    for device in [light, machine.connector, machine.card]:
        device.remove()
    machine.card = machine.add_card("card1")
    connector = machine.add_connector(edid(), "eDP-2")
    light = machine.add_backlight(connector, "amdgpu_bl1", 65535)
    world.start()
    assert (light.level(), world.get("MinBrightness", world.panels()[0])) == (102 * 257, 51 * 257)


def test_a_backlight_that_vanishes_during_boot_costs_nothing(world, machine):
    real = machine.add_laptop(edid(), level=77)
    world.start()
    world.shut_down()
    real.remove()
    passing = machine.add_backlight(machine.gpu, "acpi_video0", 15, type="firmware")
    world.start()
    assert world.get("Backlight") == "acpi_video0"
    passing.remove()
    wait_until(lambda: world.get("Backlight"), "")
    wait_until(machine.add_backlight(machine.connector).level, 77)


def test_the_read_back_never_becomes_the_level(world, machine):
    light = machine.add_laptop(edid(), name="amdgpu_bl0", level=128, actual_brightness=34481)
    for read_back in [127, 126, 0]:
        world.start()
        light.write("actual_brightness", read_back)
        light.announce()
        assert world.get("Brightness") == 128
        world.shut_down()
    assert light.level() == 128


def test_shutting_down_with_the_lid_closed(world, machine):
    light = machine.add_laptop(edid(), name="amdgpu_bl0", level=90)
    world.start()
    machine.connector.write("dpms", "Off")
    light.write("actual_brightness", 0)
    light.set(0)
    wait_until(lambda: world.get("Brightness"), 0)
    world.shut_down()
    assert light.level() == 0
    machine.connector.write("dpms", "On")
    world.start()
    assert light.level() == 90


def test_the_level_is_written_again_after_resume(world, light):
    world.start_mock("logind", LOGIND)
    wait_until(world.sleep_locks, 1)
    world.announce_sleep(True)
    wait_until(world.sleep_locks, 0)
    file = light.path / "brightness"
    before = file.stat().st_mtime_ns
    world.announce_sleep(False)
    wait_until(lambda: file.stat().st_mtime_ns > before)
    assert light.level() == 127
    wait_until(world.sleep_locks, 1)


def test_a_fight_makes_no_storm(world, light):
    start = time.monotonic()
    while time.monotonic() - start < 2:
        if light.level() != 1:
            light.set(1)
    wait_until(light.level, 13)
    assert 10 <= world.get("Corrections") <= 9 + 10 * (time.monotonic() - start)
    assert world.log().count("is outside") == 1


def test_another_programs_level_ends_a_fade(world, machine):
    light = machine.add_laptop(edid(), level=13)
    world.start()
    assert world.call("SetPercent", "du", 100, 4000) == 255
    wait_until(lambda: light.level() > 14)
    light.set(200)
    time.sleep(0.5)
    assert light.level() == 200


def test_an_edid_that_comes_late_keeps_the_saved_state(world, machine):
    light = machine.add_laptop(edid(), level=77)
    world.start()
    world.ctl("limit", "--max", "200")
    world.shut_down()
    machine.connector.write("edid", b"")
    light.set(255)
    world.start()
    assert (world.get("Match"), light.level()) == ("none", 77)
    machine.connector.write("edid", edid())
    machine.card.announce()
    wait_until(lambda: world.get("Match"), "exact")
    assert (light.level(), world.get("MaxBrightness")) == (77, 200)


def test_any_bytes_in_an_edids_text_stay_text(world, machine):
    machine.add_laptop(edid(text=b"X1\xe923\x1b[2JAB"))
    world.start()
    objects = world.send(NAME, MANAGER, "org.freedesktop.DBus.ObjectManager", "GetManagedObjects")
    assert objects[world.panels()[0]][f"{NAME}.Panel"]["Model"] == "X1?23?[2JAB"
    assert "\x1b" not in world.log() + world.ctl("status")


def test_signals_come_only_with_changes_and_not_too_fast(world, machine):
    light = machine.add_laptop(edid(), maximum=65535, level=65535)
    world.start()
    changes = world.listen("PropertiesChanged")
    world.call("SetBrightness", "u", 65535)
    light.set(65535)
    machine.card.announce()
    world.reload()
    time.sleep(0.4)
    assert changes() == []
    target = world.call("SetPercent", "du", 0, 1000)
    wait_until(lambda: [values.get("Brightness") for _, values, _ in changes()[-1:]], [target])
    assert 3 <= len(changes()) <= 30


def test_one_level_is_a_switch_and_none_is_ignored(world, machine):
    light = machine.add_laptop(edid(), name="gpio-backlight", maximum=0)
    world.start()
    assert world.get("Backlight") == ""
    light.remove()
    light = machine.add_backlight(machine.connector, "lamp", 1, level=1)
    wait_until(lambda: world.get("Backlight"), "lamp")
    assert (world.call("Step", "i", -1), world.get("Percent")) == (1, 100)
    light.set(0)
    wait_until(lambda: world.get("Powered"), False)
    world.call("SetPower", "b", True)
    assert light.level() == 1


@pytest.mark.parametrize("maximum, levels, steps, written, becomes", [
    (7, [0, 4, 8, 16, 32, 64, 128, 255], None, 1, 3),
    (28, [0, 4, 8, 16, 32, 64, 128, 255], 4, 1, 11),
    (7, [255, 251, 247, 239, 223, 191, 127, 0], None, 1, 3),
    (4095, None, None, 205, 1095),
], ids=["table", "interpolated", "falling", "absent"])
def test_the_floor_follows_the_level_table(world, machine, maximum, levels, steps, written,
                                           becomes):
    machine.add_connector(edid())
    light = machine.add_pwm_backlight(maximum, levels=levels, steps=steps)
    world.start()
    light.set(written)
    wait_until(light.level, becomes)
