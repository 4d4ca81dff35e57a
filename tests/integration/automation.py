"""panelguard-auto and callers of the temporary requests, in a World."""

import shutil
import signal

from gi.repository import Gio, GLib

from common import EDP, NAME, wait_until
from world import BUILD, connect

AUTO = f"{NAME}.Auto"
AUTO_PATH = "/org/panelguard1/Auto"
TYPES = {"off": "b", "fade_ms": "u"}
SENSOR_PROXY = shutil.which("iio-sensor-proxy", path="/usr/libexec:/usr/sbin")
CLOSED = '[[schedule]]\ndays = "daily"\nbrightness = "off"\nwake_for = "1h"\n'
AMBIENT = '[ambient]\nsensor = "auto"\n'


def dark(light):
    return light.read("bl_power") != "0"


def wait_for_percent(world, percent):
    wait_until(lambda: abs(world.get("Percent") - percent) < 0.5, seconds=30)


def add_sensor(machine, **attributes):
    chip = machine.add("i2c", "i2c-1/1-0029")
    sensor = machine.add("iio", "iio:device0", chip, **attributes)
    sensor.write("name", "tsl4531")
    return sensor


class Caller:
    """A connection of its own."""

    def __init__(self, world):
        self.connection = connect(world.address)

    def call(self, method, arguments=None, wait=True):
        call = self.connection.call_sync if wait else self.connection.call
        call(NAME, EDP, f"{NAME}.Temporary", method, arguments, None, Gio.DBusCallFlags.NONE,
             20_000, None)

    def request(self, wait=True, **fields):
        typed = {key: value if isinstance(value, GLib.Variant)
                 else GLib.Variant(TYPES.get(key, "d"), value) for key, value in fields.items()}
        self.call("Request", GLib.Variant("(a{sv})", (typed,)), wait)

    def leave(self):
        self.connection.flush_sync(None)
        self.connection.close_sync(None)


class Auto:
    def __init__(self, world):
        self.world = world
        self.process = None
        self.curve = world.directory / "auto-state/curve.json"

    def configure(self, text):
        return self.world.write("etc/auto.toml", text)

    def reconfigure(self, text):
        self.configure(text)
        self.world.ctl("reload")

    def start(self, config=None, stderr=None, **environment):
        if config is not None:
            self.configure(config)
        self.process = self.world.spawn(
            BUILD / "panelguard-auto", "--config-dir", self.world.config_dir,
            "--state-dir", self.curve.parent, env={**self.world.env, **environment}, stderr=stderr)
        wait_until(lambda: self.world.has_owner(AUTO))

    def stop(self, how=signal.SIGTERM):
        process, self.process = self.process, None
        process.send_signal(how)
        assert process.wait(timeout=20) == (-how if how == signal.SIGKILL else 0)
        wait_until(lambda: self.world.has_owner(AUTO), False)

    def get(self, name):
        return self.world.send(AUTO, AUTO_PATH, "org.freedesktop.DBus.Properties", "Get", "ss",
                               AUTO, name)

    def wait_for(self, name, value):
        wait_until(lambda: self.get(name), value, seconds=30)
