"""A light of the LED class. Linux 7.2 does not show a level that is queued behind another."""

import time
from pathlib import Path

import pytest

import gate_rig as gate
import rig
from common import EDP, NAME, PANEL_INTERFACE, edid, wait_until
from rig import run

BRIGHTNESS = Path("/sys/class/leds/lcd-backlight/brightness")
FLOOR = 13  # So near to 2 that one could be the other, rounded.


@pytest.fixture(autouse=True)
def slow_led():
    rig.plug(edid())
    (rig.PANEL / "led").write_text("slow")
    rig.CONFIG.write_text(f'[panel.eDP-1]\nbacklight = "lcd-backlight"\nmin_brightness = {FLOOR}')
    run("systemctl start panelguard")
    wait_until(lambda: rig.get("Backlight"), "lcd-backlight")


def keep_the_driver_busy():
    """The next level then waits in the queue, and the one after that is queued behind it."""
    time.sleep(1)
    rig.clear_log()
    BRIGHTNESS.write_text("200")
    wait_until(gate.hardware, (200, 0))


def test_an_illegal_level_is_corrected_again_after_a_queued_correction():
    keep_the_driver_busy()
    BRIGHTNESS.write_text("2")
    wait_until(gate.hardware, (FLOOR, 0))
    time.sleep(1)
    shown = int(BRIGHTNESS.read_text())
    rig.clear_log()
    BRIGHTNESS.write_text("2")
    wait_until(gate.hardware, (FLOOR, 0))
    assert shown == FLOOR


def test_the_file_comes_to_show_the_end_of_a_fade():
    level = int(run(f"busctl call {NAME} {EDP} {PANEL_INTERFACE} SetPercent du 50 500").split()[1])
    wait_until(gate.hardware, (level, 0))
    wait_until(lambda: int(BRIGHTNESS.read_text()), level)
    assert rig.get("Brightness") == level
