"""The real applet under Xvfb, against the real daemon."""

import time

import pytest
from gi.repository import Gio, GLib

from common import TESTS, edid, wait_until
from desktop import Desktop

WATCHER = "org.kde.StatusNotifierWatcher"
ITEM = "org.kde.StatusNotifierItem"


@pytest.fixture
def desktop(world):
    return Desktop(world)


def press_until(desktop, key, light, level):
    """For the first key, since the window opens before the daemon has answered."""
    def pressed():
        desktop.press(key)
        time.sleep(0.2)
        return light.level()
    wait_until(pressed, level)


def test_the_slider_and_sysfs_follow_each_other(world, light, desktop):
    desktop.open_applet()
    press_until(desktop, "End", light, 255)
    desktop.press("Home")
    wait_until(light.level, 13)

    # One step to the left ends at 95% only if the outside write has moved the slider to 100%.
    time.sleep(0.5)
    light.set(255)
    time.sleep(1)
    desktop.press("Left")
    wait_until(lambda: round(world.get("Percent")), 95)

    desktop.press("ctrl+q")
    assert desktop.applet.wait(timeout=10) == 0


def test_the_keyboard_moves_a_backlight_of_few_levels(world, machine, desktop):
    light = machine.add_laptop(edid(), name="acpi_video0", maximum=4, level=1)
    world.start()
    desktop.open_applet()
    press_until(desktop, "Right", light, 4)


def test_it_recovers_from_a_lost_daemon_and_a_lost_bus(world, machine, desktop):
    light = machine.add_laptop(edid())
    desktop.open_applet()
    world.start()
    press_until(desktop, "End", light, 255)
    world.bus.terminate()
    world.bus.wait()
    world.polkit = None
    world.start_bus()
    press_until(desktop, "Home", light, 13)
    desktop.press("Escape")
    assert desktop.applet.wait(timeout=10) == 0


def test_the_tray_icon_scrolls_opens_and_reports(world, machine, desktop):
    light = machine.add_laptop(edid(text=b"<b>A123&B"), level=255)
    world.start()
    items = []

    def register(_connection, sender, *details):
        items.append(sender)
        details[-1].return_value(None)

    def registered():
        GLib.MainContext.default().iteration(False)
        return len(items)

    def call(interface, method, signature, *arguments):
        return desktop.session.call_sync(
            items[0], "/StatusNotifierItem", interface, method, GLib.Variant(signature, arguments),
            None, Gio.DBusCallFlags.NONE, 10_000, None).unpack()

    def tooltip():
        return call("org.freedesktop.DBus.Properties", "GetAll", "(s)", ITEM)[0]["ToolTip"][3]

    node = Gio.DBusNodeInfo.new_for_xml(
        f'<node><interface name="{WATCHER}"><method name="RegisterStatusNotifierItem">'
        '<arg type="s"/></method></interface></node>')
    # GLib 2.84 deprecates register_object.
    export = (getattr(desktop.session, "register_object_with_closures2", None)
              or desktop.session.register_object)
    export("/StatusNotifierWatcher", node.interfaces[0], register, None, None)
    Gio.bus_own_name_on_connection(desktop.session, WATCHER, Gio.BusNameOwnerFlags.NONE)
    desktop.open_applet("--tray")
    wait_until(registered, 1, seconds=60)
    wait_until(tooltip, "&lt;b&gt;A123&amp;B: 100%")
    assert not desktop.window()

    call(ITEM, "Scroll", "(is)", -120, "vertical")
    wait_until(lambda: round(world.get("Percent")), 95)
    call(ITEM, "Scroll", "(is)", -1, "vertical")
    wait_until(light.level, 255)
    for _ in range(2):
        call(ITEM, "Activate", "(ii)", 0, 0)
        wait_until(lambda: bool(desktop.window()))
        desktop.press("Escape")
        wait_until(desktop.window, "")

    (light.path / "brightness").unlink()
    (light.path / "brightness").mkdir()
    call(ITEM, "Scroll", "(is)", 120, "vertical")
    wait_until(lambda: "could not be changed" in tooltip())
    world.stop()
    wait_until(lambda: "not running" in tooltip())


def test_the_desktop_file_is_valid(world):
    file = TESTS.parent / "clients/applet/org.panelguard1.Applet.desktop"
    assert world.run("desktop-file-validate", file) == ""
