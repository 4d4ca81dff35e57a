"""The emulated board of board.dts, and the installed service. Runs on that board."""

import contextlib
import functools
import os
import signal
import subprocess
from pathlib import Path

import dbus

import rig
from common import MANAGER, NAME, PANEL_INTERFACE, wait_until
from judge import EDP_PANEL, STRAY, Judge
from rig import run

PLATFORM = Path("/sys/devices/platform")
ENABLE_LINE, RAIL_LINE, SUPPLY_LINE = 4, 7, 17
MANUAL_CONFIG = (rig.WORK / "kiosk.toml").read_text()
PATIENCE_S = 120  # An emulated processor, on a host that may be busy.


def wait(probe, expected=True):
    wait_until(probe, expected, seconds=PATIENCE_S)


@functools.cache
def pwm_chip():
    return next((PLATFORM / "2080000.pwm/pwm").iterdir())


def channel(name):
    return pwm_chip() / "pwm0" / name


def bus():
    connection = dbus.SystemBus()
    connection.set_exit_on_disconnect(False)
    return connection


def path_of(connector):
    return f"{MANAGER}/panel/{connector.replace('-', '_')}"


def call(method, signature="", *arguments, connector="eDP-1"):
    return bus().call_blocking(NAME, path_of(connector), PANEL_INTERFACE, method, signature,
                               arguments, timeout=PATIENCE_S)


def get(name, connector="eDP-1"):
    """A property of the panel, or None while there is no panel."""
    with contextlib.suppress(dbus.DBusException):
        if bus().name_has_owner(NAME):
            return bus().call_blocking(NAME, path_of(connector), dbus.PROPERTIES_IFACE, "Get", "ss",
                                       (PANEL_INTERFACE, name))


def audit(connector="eDP-1"):
    return {check: (result, detail) for check, result, detail in call("Audit", connector=connector)}


def config(**changes):
    """The manual's config, with these keys of its drive section changed, or left out if None."""
    kept = [line for line in MANUAL_CONFIG.splitlines() if line.split(" =")[0] not in changes]
    return "\n".join(kept + [f"{key} = {text}" for key, text in changes.items() if text])


def gpio_number(line):
    base = next((PLATFORM / "30200000.gpio").glob("gpio/gpiochip*/base"))
    return int(base.read_text()) + line


def exported(line):
    """Exports a line through sysfs, as an output that is low, and returns its `value`."""
    number = gpio_number(line)
    (rig.GPIO / "export").write_text(str(number))
    (rig.GPIO / f"gpio{number}/direction").write_text("low")
    return rig.GPIO / f"gpio{number}/value"


def start(text=MANUAL_CONFIG):
    rig.CONFIG.write_text(text)
    rig.clear_log()
    run("systemctl start panelguard")
    wait(lambda: get("Powered"))


def kill():
    """Kills the daemon, and waits for systemd to bring it back."""
    wait(lambda: get("Match") is not None)
    owner = bus().get_name_owner(NAME)
    os.kill(bus().call_blocking(dbus.BUS_DAEMON_NAME, "/", dbus.BUS_DAEMON_IFACE,
                                "GetConnectionUnixProcessID", "s", (NAME,)), signal.SIGKILL)
    wait(lambda: not bus().name_has_owner(owner) and get("Match") is not None)


def suspend():
    """logind's whole cycle, and the kernel's as far as suspending every device."""
    count = Path("/sys/power/suspend_stats/success")
    before = count.read_text()
    Path("/sys/power/pm_test").write_text("devices")
    Path("/sys/module/suspend/parameters/pm_test_delay").write_text("1")
    wait(lambda: "panelguard" in run("systemd-inhibit --list"))
    run("systemctl suspend")
    wait(lambda: count.read_text() != before)
    wait(lambda: run("systemctl list-jobs --no-legend '*suspend*' '*sleep*'"), "")


def write_as_stray(file, value):
    name = Path("/proc/self/comm")
    own = name.read_text().strip()
    name.write_text(STRAY)
    try:
        file.write_text(str(value))
    finally:
        name.write_text(own)


def lines_log(supply_line=SUPPLY_LINE):
    """The kernel's log of the kiosk's lines, in the judge's words."""
    words = {"pwm0": "pwm", f"gpio{ENABLE_LINE}": "enable", f"gpio{supply_line}": "supply",
             f"read{supply_line}": "look"}
    return [record._replace(what=words[record.what]) for record in rig.kernel_log(*words)]


def writes(supply_line=SUPPLY_LINE):
    return [record for record in lines_log(supply_line) if record.what != "look"]


def judged(supply_line=SUPPLY_LINE, **options):
    judge = Judge(EDP_PANEL, **options).replay(lines_log(supply_line))
    assert judge.faults + judge.crossed == []
    return judge


@contextlib.contextmanager
def video(display):
    """Stands in for a compositor on one of the display controllers. Yields its connector."""
    connector = connector_of(display)
    card = connector.parent.name
    # Unlike most programs, modetest knows a card only by its driver's name, which all of ours
    # share. Here it can open only the one.
    script = f"""mount -t tmpfs none /dev/dri && cp -a /run/cards/{card} /dev/dri/card0
        modetest -M boardsim -c >/dev/null
        exec modetest -M boardsim -s {name_of(connector)}:#0"""
    run("rm -rf /run/cards; cp -a /dev/dri /run/cards")
    with subprocess.Popen(["unshare", "--mount", "sh", "-c", script], text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as modetest:
        try:
            wait(lambda: (connector / "enabled").read_text(), "enabled\n")
            yield connector
        finally:
            modetest.stdin.close()


def connector_of(display):
    return next((PLATFORM / f"display-{display}").glob("drm/card*/card*-*"))


def name_of(connector):
    return connector.name.split("-", 1)[1]


def reset():
    """No service, no config and nothing remembered; the lines free and off, as after a reset."""
    rig.stop_and_forget()
    rig.CONFIG.unlink(missing_ok=True)
    if channel("enable").exists():
        (pwm_chip() / "unexport").write_text("0")
    (PLATFORM / "2080000.pwm/preset").write_text("0 0 0 0 1")
    (PLATFORM / "30200000.gpio/blind").write_text("0")
    for line in rig.GPIO.glob("gpio[0-9]*"):
        (rig.GPIO / "unexport").write_text(line.name.removeprefix("gpio"))
    for switch in PLATFORM.glob("*-vdd/state"):
        switch.write_text("disabled")
