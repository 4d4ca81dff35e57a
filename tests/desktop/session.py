"""A user's graphical session in the guest, whichever desktop it runs."""

import json
import time
from pathlib import Path

import evdev

import rig
from common import wait_until
from rig import run

USER = ("setpriv --reuid=visitor --regid=visitor --init-groups env HOME=/home/visitor "
        "XDG_RUNTIME_DIR=/run/user/1000")


def put(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


def log_in(desktop, *command):
    """Runs the command on the first console, as a display manager would."""
    put("/etc/systemd/user.conf.d/test.conf", "[Manager]\nDefaultTimeoutStartSec=10min\n")
    run("systemctl stop getty@tty1")
    run("systemd-run -u desktop -p User=visitor -p PAMName=login -p TTYPath=/dev/tty1 "
        "-p StandardInput=tty -p StandardOutput=journal -E XDG_SEAT=seat0 -E XDG_VTNR=1 "
        f"-E XDG_SESSION_TYPE=wayland -E XDG_CURRENT_DESKTOP={desktop} {' '.join(command)}")


def wait_for_start(probe):
    """Seldom asks, to leave the processor to the desktop."""
    def started():
        time.sleep(3)
        assert run("systemctl is-active desktop", status=None) == "active", run(
            "journalctl -n 60 -o cat _UID=1000")
        return bool(probe())

    wait_until(started, seconds=900)


def ask(request):
    reply = run(f"{USER} busctl --user --json=short --auto-start=no {request}", status=None)
    return json.loads(reply)["data"] if reply.startswith("{") else None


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
