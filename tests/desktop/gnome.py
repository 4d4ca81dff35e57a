"""What every version of GNOME Shell has."""

import json

from rig import run
from session import ask, put, wait_for_start

POWER = "org.gnome.settings-daemon.plugins.power"
SHELL = "org.gnome.Shell /org/gnome/Shell org.gnome.Shell"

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


def set_defaults():
    put("/usr/share/glib-2.0/schemas/99_test.gschema.override", DEFAULTS)
    run("glib-compile-schemas /usr/share/glib-2.0/schemas")


def evaluate(script):
    reply = ask(f"call {SHELL} Eval s '{script}'")
    return json.loads(reply[1]) if reply and reply[0] and reply[1] else None


def wait_for_shell():
    wait_for_start(lambda: evaluate("!Main.layoutManager._startingUp"))
    evaluate("Main.overview.hide()")
    print(run("gnome-shell --version"))
