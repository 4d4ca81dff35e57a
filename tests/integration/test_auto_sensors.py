"""Light sensors of every kind, covered and stuck, with iio-sensor-proxy and without."""

import ctypes
import os
import select
import sys
import time

import pytest
from gi.repository import GLib

from automation import AMBIENT, SENSOR_PROXY, add_sensor, wait_for_percent
from common import edid, wait_until
from world import LOGIND, LOGIND_PATH

PROXY = "net.hadess.SensorProxy"


def start_proxy(world, sensor, kind):
    world.start_polkit(allow=True)
    world.machine.testbed.set_property(sensor.syspath, "IIO_SENSOR_PROXY_TYPE", kind)
    world.spawn(SENSOR_PROXY)
    wait_until(lambda: world.has_owner(PROXY))


def wait_until_unread(file, seconds):
    libc, in_access = ctypes.CDLL(None), 1
    with os.fdopen(libc.inotify_init(), "rb", buffering=0) as reads:
        assert libc.inotify_add_watch(reads.fileno(), bytes(file), in_access) >= 0
        deadline = time.monotonic() + 15
        while select.select([reads], [], [], seconds)[0]:
            assert time.monotonic() < deadline, "it is never left unread"
            reads.read(4096)


@pytest.mark.parametrize("proxy", [False, True])
def test_a_sensor_that_sticks_after_a_resume_is_left_to_recover(world, machine, light, auto, proxy):
    world.start_mock("logind", LOGIND)
    sensor = add_sensor(machine, in_illuminance_input=1000)
    if proxy:
        start_proxy(world, sensor, "iio-poll-als")
    auto.start(AMBIENT)
    wait_for_percent(world, 77.5)
    world.announce_sleep(False)
    sensor.write("in_illuminance_input", 0)
    wait_until_unread(sensor.path / "in_illuminance_input", seconds=3)
    wait_until(lambda: "has read 0 since the resume" in world.ctl("status"))
    sensor.write("in_illuminance_input", 900)
    auto.wait_for("Lux", 900)
    assert auto.get("AmbientPercent") == 77.5


@pytest.mark.parametrize("sign", ["logind", "outputs"])
def test_a_sensor_under_a_closed_lid_moves_nothing(world, machine, light, auto, sign):
    def set_lid(closed):
        if sign == "logind":
            world.send(LOGIND, LOGIND_PATH, "org.freedesktop.DBus.Properties", "Set", "ssv",
                       f"{LOGIND}.Manager", "LidClosed", GLib.Variant("b", closed))
        else:
            machine.connector.write("enabled", "disabled" if closed else "enabled")

    if sign == "logind":
        world.start_mock("logind", LOGIND)
        world.mock(LOGIND, LOGIND_PATH, "AddProperty", "ssv", f"{LOGIND}.Manager", "LidClosed",
                   GLib.Variant("b", False))
    machine.add_connector(edid(), "DP-1")
    sensor = add_sensor(machine, in_illuminance_input=100)
    auto.start(AMBIENT)
    auto.wait_for("AmbientPercent", 55)
    set_lid(closed=True)
    sensor.write("in_illuminance_input", 0)
    wait_until(lambda: "the lid covers the light sensor" in world.ctl("status"))
    assert (auto.get("Lux"), auto.get("AmbientPercent")) == (-1, 55)
    sensor.write("in_illuminance_input", 1000)
    set_lid(closed=False)
    auto.wait_for("AmbientPercent", 77.5)


@pytest.mark.parametrize("written, darker", [(20, 20), (120, 74)])
def test_a_darker_room_never_brightens_a_written_level(world, machine, light, auto, written,
                                                       darker):
    sensor = add_sensor(machine, in_illuminance_input=1000)
    auto.start(AMBIENT)
    wait_for_percent(world, 77.5)
    light.set(written)
    wait_until(lambda: world.get("Brightness"), written)
    sensor.write("in_illuminance_input", 100)
    auto.wait_for("AmbientPercent", 55)
    wait_until(light.level, darker)
    assert ("your own is" in world.ctl("status")) == (darker != written)


@pytest.mark.parametrize("attributes", [
    dict(in_illuminance0_input=400),
    dict(in_illuminance_clear_raw=800, in_illuminance_scale=0.5),
    dict(in_intensity_clear_raw=400),
    dict(in_intensity_both_raw=4000, in_intensity_scale=0.1)], ids=lambda one: next(iter(one)))
def test_each_iio_channel_is_read(machine, auto, attributes):
    add_sensor(machine, **attributes)
    auto.start(AMBIENT)
    auto.wait_for("Lux", 400)


@pytest.mark.parametrize("proxy", [False, True])
def test_a_sensor_with_a_unit_of_its_own_spans_the_curve(world, machine, auto, proxy):
    sensor = machine.add("platform", "platform/applesmc.768", light="(255,0)")
    if proxy:
        start_proxy(world, sensor, "hwmon-als")
    auto.start(AMBIENT)
    auto.wait_for("AmbientPercent", 100)
    assert auto.get("Sensor") == ("iio-sensor-proxy" if proxy else "applesmc.768")
    assert any("0 to 100" in note for note in auto.get("Notes"))


def test_a_sensor_that_only_the_proxy_can_read_is_named(world, machine, light, auto):
    add_sensor(machine).write("scan_elements/in_intensity_both_en", 0)
    auto.start(AMBIENT)
    wait_until(lambda: "only iio-sensor-proxy can read the light from tsl4531"
               in world.ctl("status"))


# As from version 3.6, with a sensor that is slow to give its first reading.
SLOW_PROXY = f"""
import dbus, dbus.service, dbus.mainloop.glib
from gi.repository import GLib
dbus.mainloop.glib.DBusGMainLoop(set_as_default=True)
class Proxy(dbus.service.Object):
    claims = 0
    @dbus.service.method("{PROXY}", async_callbacks=("reply", "fail"))
    def ClaimLight(self, reply, fail):
        self.claims += 1
        if self.claims > 1:
            reply()
    @dbus.service.method(dbus.PROPERTIES_IFACE, out_signature="a{{sv}}")
    def GetAll(self, interface):
        GLib.timeout_add(500, self.PropertiesChanged, interface, dict(LightLevel=400.0), [])
        return dict(HasAmbientLight=True, LightLevelUnit="lux", LightLevel=0.0)
    @dbus.service.signal(dbus.PROPERTIES_IFACE, signature="sa{{sv}}as")
    def PropertiesChanged(self, interface, changed, invalidated):
        pass
proxy = Proxy(dbus.service.BusName("{PROXY}", dbus.SystemBus()), "/net/hadess/SensorProxy")
GLib.MainLoop().run()
"""


def test_a_claim_that_gets_no_answer_is_made_again(world, auto):
    world.spawn(sys.executable, "-c", SLOW_PROXY)
    wait_until(lambda: world.has_owner(PROXY))
    auto.start(AMBIENT)
    readings = set()
    wait_until(lambda: readings.add(auto.get("Lux")) or 400 in readings, seconds=30)
    assert 0 not in readings
