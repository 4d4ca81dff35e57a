"""A real GNOME session on the guest's emulated panel. Runs inside the guest."""

import json
import time
from pathlib import Path

import evdev

import rig
from common import wait_until
from rig import run

USER = ("setpriv --reuid=visitor --regid=visitor --init-groups env HOME=/home/visitor "
        "XDG_RUNTIME_DIR=/run/user/1000")
POWER = "org.gnome.settings-daemon.plugins.power"
SHELL = "org.gnome.Shell /org/gnome/Shell org.gnome.Shell"
SENSOR = "net.hadess.SensorProxy"

DEFAULTS = f"""
[org.gnome.desktop.interface]
enable-animations=false
[org.gnome.desktop.session]
idle-delay=uint32 0
[org.gnome.shell]
enabled-extensions=['ubuntu-appindicators@ubuntu.com']
welcome-dialog-last-shown-version='999'
[{POWER}]
ambient-enabled=false
"""

# None of these has a part in brightness, and under emulation each costs seconds.
UNNEEDED = ["xdg-desktop-portal", "xdg-desktop-portal-gnome", "xdg-desktop-portal-gtk",
            "xdg-document-portal", "localsearch-3", "wireplumber", "pipewire", "pipewire-pulse",
            "gvfs-afc-volume-monitor", "gvfs-goa-volume-monitor", "gvfs-gphoto2-volume-monitor",
            "gvfs-mtp-volume-monitor", "gvfs-udisks2-volume-monitor"]


def put(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


def start_light_sensor():
    """Stands in for iio-sensor-proxy: Debian's kernel has no light sensor to emulate."""
    put("/etc/dbus-1/system.d/sensor.conf",
        f'<busconfig><policy context="default"><allow own="{SENSOR}"/>'
        f'<allow send_destination="{SENSOR}"/></policy></busconfig>')
    run("systemctl reload dbus")
    run("systemd-run -u sensor python3 -m dbusmock --system --template iio-sensors-proxy "
        """--parameters '{"has_ambient_light": true, "light_level": 400.0}'""")
    wait_until(lambda: "true" in run(f"busctl introspect {SENSOR} /net/hadess/SensorProxy",
                                     status=None), seconds=120)


def set_light(lux):
    run(f"busctl call {SENSOR} /net/hadess/SensorProxy org.freedesktop.DBus.Mock "
        f"SetInternalProperty ssv {SENSOR} LightLevel d {lux}")


def start():
    put("/usr/share/glib-2.0/schemas/99_test.gschema.override", DEFAULTS)
    run("glib-compile-schemas /usr/share/glib-2.0/schemas")
    run(f"systemctl --global mask {' '.join(UNNEEDED)}")
    # Unsafe mode lets the tests take screenshots.
    put("/etc/systemd/user/org.gnome.Shell@wayland.service.d/test.conf",
        "[Service]\nExecStart=\nExecStart=/usr/bin/gnome-shell --no-x11 --unsafe-mode\n")
    put("/etc/systemd/user.conf.d/test.conf", "[Manager]\nDefaultTimeoutStartSec=10min\n")
    start_light_sensor()
    run("systemctl stop getty@tty1")
    run("systemd-run -u gnome -p User=visitor -p PAMName=login -p TTYPath=/dev/tty1 "
        "-p StandardInput=tty -p StandardOutput=journal -E XDG_SEAT=seat0 -E XDG_VTNR=1 "
        "-E XDG_SESSION_TYPE=wayland -E XDG_CURRENT_DESKTOP=GNOME gnome-session")
    for probe in [lambda: brightness() is not None,
                  lambda: evaluate("!Main.layoutManager._startingUp")]:
        wait_until(lambda: probe() or time.sleep(3), seconds=900)
    evaluate("Main.overview.hide()")


def ask(request):
    reply = run(f"{USER} busctl --user --json=short --auto-start=no {request}", status=None)
    return json.loads(reply)["data"] if reply.startswith("{") else None


def evaluate(script):
    reply = ask(f"call {SHELL} Eval s '{script}'")
    return json.loads(reply[1]) if reply and reply[0] and reply[1] else None


def brightness():
    """Where GNOME has its slider, in percent."""
    name = "org.gnome.SettingsDaemon.Power"
    percent = ask(f"get-property {name} /org/gnome/SettingsDaemon/Power {name}.Screen Brightness")
    return percent if percent != -1 else None


def setting(schema, key, value):
    run(f"{USER} gsettings set {schema} {key} {value}")


def screenshot(path):
    name = "org.gnome.Shell.Screenshot"
    taken = ask(f"--timeout=120 call {name} /org/gnome/Shell/Screenshot {name} Screenshot bbs "
                "false false /tmp/screenshot.png")
    assert taken and taken[0]
    run(f"cp /tmp/screenshot.png {path}")


class Keyboard:
    UP, DOWN, SHIFT = (evdev.ecodes.KEY_BRIGHTNESSUP, evdev.ecodes.KEY_BRIGHTNESSDOWN,
                       evdev.ecodes.KEY_LEFTSHIFT)

    def __init__(self):
        rig.load_module("evdev")
        rig.load_module("uinput")
        self.device = evdev.UInput({evdev.ecodes.EV_KEY: [*range(1, 90), self.UP, self.DOWN]})

    def press(self, key, seconds=0.0):
        for down, pause in [(1, seconds), (0, 0)]:
            self.device.write(evdev.ecodes.EV_KEY, key, down)
            self.device.syn()
            time.sleep(pause)
