"""KWin and PowerDevil, which are all of Plasma 6 that has a part in brightness."""

from rig import run
from session import USER, ask, log_in, put, wait_for_start

NAME = "org.kde.ScreenBrightness"
PATH = "/org/kde/ScreenBrightness"

SCRIPT = """#!/bin/sh
dbus-update-activation-environment --all
exec /usr/lib/*/libexec/org_kde_powerdevil
"""


def display():
    names = ask(f"get-property {NAME} {PATH} {NAME} DisplaysDBusNames")
    return f"{NAME} {PATH}/{names[0]} {NAME}.Display" if names else None


def start():
    put("/usr/local/bin/plasma-session", SCRIPT)
    run("chmod +x /usr/local/bin/plasma-session")
    put("/etc/xdg/powerdevilrc", "[AC][Display]\nDimDisplayWhenIdle=false\n"
        "TurnOffDisplayWhenIdle=false\n[AC][SuspendAndShutdown]\nAutoSuspendAction=0\n")
    log_in("KDE", "env KWIN_COMPOSE=Q kwin_wayland --drm --no-lockscreen",
           "--exit-with-session /usr/local/bin/plasma-session")
    wait_for_start(display)
    print(run("dpkg-query -W kwin-wayland"))


def set_slider(percent):
    maximum = ask(f"get-property {display()} MaxBrightness")
    run(f"{USER} busctl --user call {display()} SetBrightness iu {maximum * percent // 100} 0")
