"""The gate, as the guest's tests and benchmarks see it."""

import contextlib
import os
import subprocess
import time
from pathlib import Path

import rig
from common import wait_until
from rig import BACKLIGHT, run

PROGRAM = "/usr/libexec/panelguard-gate"
FLOOR = 100
VISITOR = "setpriv --reuid=visitor --regid=visitor"
FILES = ["actual_brightness", "bl_power", "brightness"]


def mounts():
    """The mount points of all that the gate has mounted."""
    rows = Path("/proc/self/mountinfo").read_text().splitlines()
    return sorted(row.split()[4] for row in rows if " panelguard-gate " in row)


def covered():
    return [Path(mount).name for mount in mounts() if mount.startswith("/sys/")]


def pid():
    return int(run("systemctl show --value -p MainPID panelguard-gate"))


def wait_for_gate():
    wait_until(lambda: rig.get("Gate"), "on", seconds=60)


def start_gated_laptop():
    rig.load_module("fuse")
    rig.CONFIG.write_text(f"[panel.eDP-1]\nmin_brightness = {FLOOR}\ngate = true\n")
    rig.start_laptop()
    wait_for_gate()


def write(name, value):
    descriptor = os.open(BACKLIGHT / name, os.O_WRONLY)
    try:
        os.write(descriptor, str(value).encode())
    finally:
        os.close(descriptor)


def write_as(who, status):
    return run(f"{who} sh -c 'echo 50 >{BACKLIGHT}/brightness'", status=status)


def suspend_briefly():
    delay_s = Path("/sys/module/suspend/parameters/pm_test_delay")
    before = delay_s.read_text()
    delay_s.write_text("0")
    try:
        rig.suspend()
    finally:
        delay_s.write_text(before)


@contextlib.contextmanager
def asleep():
    """What the hook does around a suspend, with nothing frozen."""
    run(f"{PROGRAM} --sleep")
    try:
        yield
    finally:
        run(f"{PROGRAM} --wake")


@contextlib.contextmanager
def running(*commands):
    """In system.slice, which no systemd freezes ahead of the kernel."""
    processes = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
                 for command in commands]
    try:
        yield processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


@contextlib.contextmanager
def running_python(setup, loop):
    """Yields the process once it is past `setup`."""
    with running(["python3", "-c", f"{setup}\nprint(flush=True)\n{loop}"]) as [process]:
        process.stdout.readline()
        yield process


def busy_reader():
    """It keeps its descriptor, and prints the error that ends it."""
    return running_python(f"import os\nfile = os.open('{BACKLIGHT}/brightness', os.O_RDONLY)",
                          "try:\n  while True: os.pread(file, 16, 0)\n"
                          "except OSError as error: print(error.strerror)")


@contextlib.contextmanager
def without_udevd():
    """Each write's uevent would cost udevd several times what the write does."""
    run("systemctl stop 'systemd-udevd*'")
    try:
        yield
    finally:
        run("systemctl start systemd-udevd")


def read(name):
    return int((BACKLIGHT / name).read_text())


def logind_command(session):
    """Sets the level that is put after it, as a desktop does."""
    call = "busctl call org.freedesktop.login1"
    path = run(f"{call} /org/freedesktop/login1 org.freedesktop.login1.Manager GetSession s "
               f"{session}").split('"')[1]
    return (f"{call} {path} org.freedesktop.login1.Session SetBrightness ssu backlight "
            f"{BACKLIGHT.name}")


def hardware():
    """The last level and bl_power in the kernel's log."""
    log = rig.kernel_log("backlight")
    return log[-1].values[:2] if log else None


def off_times_ms():
    times, off_at = [], None
    for record in rig.kernel_log("backlight"):
        lit = record.values[0] > 0 and record.values[1] == 0
        if not lit and off_at is None:
            off_at = record.ms
        elif lit and off_at is not None:
            times.append(record.ms - off_at)
            off_at = None
    return times


class Stopwatch:
    """Counts the time that the guest ran. A host that stalls it is not the product's delay."""

    STEP = 0.02

    def __init__(self):
        self.seconds = 0

    def wait_for(self, condition):
        """Returns the seconds since the stopwatch was made."""
        while not condition():
            assert self.seconds < 30
            before = time.monotonic()
            time.sleep(self.STEP)
            self.seconds += min(time.monotonic() - before, 2 * self.STEP)
        return self.seconds
