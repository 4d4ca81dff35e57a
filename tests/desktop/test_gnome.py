"""GNOME's keys, idle dim and automatic brightness, against a floor of 100 of 255."""

import contextlib
import time

import pytest
from PIL import Image

import gate_rig as gate
import gnome
import rig
from common import wait_until
from gate_rig import FLOOR
from rig import run

RELEASED = rig.WORK / "released"


def levels():
    return [record.values[0] for record in rig.kernel_log("backlight")]


def settle():
    """Waits until nothing has been written for two seconds."""
    count = None
    while count != (count := len(levels())):
        time.sleep(2)


@contextlib.contextmanager
def guarded(keyboard, gated, *unit_settings):
    """The daemon running, and GNOME at full brightness."""
    rig.CONFIG.write_text(f"[panel.eDP-1]\nmin_brightness = {FLOOR}\n" + "gate = true" * gated)
    with rig.unit_settings(*unit_settings):
        run("systemctl restart panelguard")
        wait_until(lambda: rig.get("MinBrightness"), FLOOR, seconds=60)
        if gated:
            gate.wait_for_gate()
        keyboard.press(keyboard.SHIFT)
        settle()  # GNOME may have dimmed, and then puts its own level back.
        rig.set_level(255)
        wait_until(gnome.brightness, 100, seconds=60)
        settle()
        rig.clear_log()
        yield
        if gated:
            assert (rig.get("Gate"), rig.get("Corrections")) == ("on", 0)


def press_down(keyboard):
    for _ in range(20):
        count = len(levels())
        keyboard.press(keyboard.DOWN)
        wait_until(lambda: len(levels()) > count, seconds=60)


def hold_down(keyboard):
    keyboard.press(keyboard.DOWN, seconds=5)


def go_idle(keyboard):
    gnome.setting("org.gnome.desktop.session", "idle-delay", 30)
    try:
        wait_until(lambda: bool(levels()), seconds=120)
        settle()
    finally:
        keyboard.press(keyboard.SHIFT)
        gnome.setting("org.gnome.desktop.session", "idle-delay", 0)


def darken_the_room(_):
    gnome.set_light(400)
    gnome.setting(gnome.POWER, "ambient-enabled", "true")
    try:
        for lux in [401, 400, 401, *[2, 3] * 10]:
            gnome.set_light(lux)
            time.sleep(1)
    finally:
        gnome.setting(gnome.POWER, "ambient-enabled", "false")


@pytest.mark.parametrize("act", [press_down, hold_down, go_idle, darken_the_room])
def test_only_the_gate_keeps_every_write_above_the_floor(keyboard, act):
    below = {}
    for gated in [False, True]:
        with guarded(keyboard, gated):
            act(keyboard)
            settle()
            below[gated] = sum(level < FLOOR for level in levels())
            print(f"gate {gated}: {len(levels())} writes, {below[gated]} below the floor")
            # 160 is what a request for the floor's own number becomes, so GNOME asked for less.
            assert min(levels()) < 160
    assert below[False] > 0 and below[True] == 0


def test_one_press_leaves_the_bottom(keyboard):
    with guarded(keyboard, True):
        press_down(keyboard)
        hold_down(keyboard)
        settle()
        bottom = levels()[-1]
        assert bottom <= FLOOR + 1  # GNOME stops at 1% of the range.
        keyboard.press(keyboard.UP)
        wait_until(lambda: levels()[-1] > bottom, seconds=30)


def test_without_the_gate_a_held_key_is_corrected_in_full(keyboard):
    def ms_below_floor(*unit_settings):
        with guarded(keyboard, False, *unit_settings):
            hold_down(keyboard)
            settle()
            log = rig.kernel_log("backlight")
        assert log[-1].values[0] >= FLOOR
        spans = [after.ms - before.ms for before, after in zip(log, log[1:])
                 if before.values[0] < FLOOR]
        print(f"{len(spans)} writes below the floor, for {sum(spans):.0f} ms, "
              f"the longest {max(spans):.0f} ms")
        assert len(spans) > 30, "the key did not repeat as on a real machine"
        return sum(spans)

    run(f"cp -r {RELEASED} /opt/")
    released = ["Environment=LD_LIBRARY_PATH=/opt/released", "ExecStart=",
                "ExecStart=/opt/released/panelguardd --database /opt/released/panels "
                "--config-dir /etc/panelguard"]
    # In turns, so that a busy spell on the host falls on both.
    then, now = zip(*((ms_below_floor(*released), ms_below_floor()) for _ in range(5)))
    assert sum(now) < sum(then) / 10


def test_the_tray_icon_is_on_the_screen(keyboard):
    def icon_box():
        return gnome.evaluate(
            'Object.entries(Main.panel.statusArea).filter(([name]) => /^appindicator/.test(name))'
            ".filter(([, icon]) => icon.mapped && icon.width > 0)"
            ".map(([, icon]) => [...icon.get_transformed_position(), ...icon.get_size()])[0]")

    def bright_pixels():
        gnome.screenshot(rig.WORK / "tray.png")
        x, y, width, height = map(int, icon_box())
        icon = Image.open(rig.WORK / "tray.png").convert("L").crop((x, y, x + width, y + height))
        return sum(icon.histogram()[128:])

    with guarded(keyboard, True):
        assert icon_box() is None
        run(f"{gnome.USER} systemd-run --user -u applet panelguard-applet --tray")
        try:
            wait_until(lambda: icon_box() is not None, seconds=300)
            wait_until(lambda: bright_pixels() > 20, seconds=120)  # The bar is black.
        finally:
            run(f"{gnome.USER} systemctl --user stop applet")
