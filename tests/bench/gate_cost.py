"""./dev bench gate: what the gate costs. Runs inside the guest."""

import ctypes
import re
import statistics
import time
from pathlib import Path

import gate_rig
import rig
from common import wait_until
from rig import run


def logind_setter(session):
    """Calls SetBrightness over a kept connection, as a desktop does."""
    library = ctypes.CDLL("libsystemd.so.0")
    bus = ctypes.c_void_p()
    assert library.sd_bus_open_system(ctypes.byref(bus)) >= 0
    words = [word.encode() for word in gate_rig.logind_command(session).split()[2:]]

    def set_level(level):
        assert library.sd_bus_call_method(bus, *words[:4], None, None, *words[4:], level) >= 0
    return set_level


def time_writes(set_level, count):
    """Pairs of the call's own time, and the time until the hardware is written, in ms."""
    times = []
    for level in range(150, 150 + count):
        rig.clear_log()
        start_ms = time.monotonic() * 1000  # The clock of the kernel's log too.
        set_level(level)
        call_ms = time.monotonic() * 1000 - start_ms
        time.sleep(0.25)  # For udevd to finish with the write, and the daemon with its look.
        wait_until(lambda: len(rig.kernel_log("backlight")), 1)
        times.append((call_ms, rig.kernel_log("backlight")[0].ms - start_ms))
    return times


def writes():
    with rig.local_session() as (session, _):
        writers = {"logind": logind_setter(session), "open, write, close": rig.set_level}
        times = {(name, state): [] for name in writers for state in ["off", "on"]}
        # In turns, so that a busy spell on the host falls on both.
        for state in ["off", "on"] * 10:
            run(f"panelguardctl gate {state}")
            time.sleep(1)
            for name, set_level in writers.items():
                times[name, state] += time_writes(set_level, 17)[2:]
    for name in writers:
        for column, span in enumerate(["call", "to the hardware"]):
            off, on = (statistics.median(pair[column] for pair in times[name, state])
                       for state in ["off", "on"])
            print(f"{name + ': ' + span:36} median {off:6.2f} ms, gated {on:6.2f} ms, "
                  f"{on / off:4.2f} x")


def rest(seconds=120):
    def total(files, name):
        return sum(int(re.search(rf"^{name}:\s+(\d+)", file.read_text(), re.M)[1])
                   for file in files)

    def sleeps():
        return {name: total(process.glob("task/*/status"), "voluntary_ctxt_switches")
                for name, process in processes.items()}

    processes = {"gate": Path(f"/proc/{gate_rig.pid()}"),
                 "daemon": Path("/proc", rig.unit("MainPID"))}
    # The session's end unmounts its runtime directory, and the gate hears of every mount.
    wait_until(lambda: "/run/user" in Path("/proc/mounts").read_text(), False, seconds=120)
    time.sleep(5)
    before = sleeps()
    time.sleep(seconds)
    for name, count in sleeps().items():
        dirty_kb = total([processes[name] / "smaps_rollup"], "Private_Dirty")
        print(f"{name:6} {count - before[name]} sleeps in {seconds} s, Private_Dirty {dirty_kb} kB")


def gate():
    rig.load_module("fuse")
    run("systemctl start panelguard")
    wait_until(lambda: rig.get("Match"), "exact")
    writes()
    rest()
    run("panelguardctl gate off && systemctl stop panelguard")
