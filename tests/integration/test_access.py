"""Who may do what, and life without the bus or polkit."""

import signal
import subprocess

import pytest
from gi.repository import GLib

from common import NAME, wait_until
from world import LOGIND, LOGIND_PATH, POLKIT, POLKIT_PATH

CHANGES = {
    "set-brightness": ["SetBrightness", "u", "50"],
    "set-power": ["SetPower", "b", "true"],
    "set-limits": ["SetLimits", "ss", "20", ""],
}


def test_without_polkit_a_user_may_only_read(world, light):
    if world.polkit:
        world.polkit.kill()
    assert "duty" in world.run(*world.busctl("Audit"))
    for change in [*CHANGES.values(), ["SetPercent", "du", "1", "0"], ["Step", "i", "1"],
                   ["StepPercent", "d", "1"], ["SetPwmFrequency", "u", "200"]]:
        assert "denied" in world.run(*world.busctl(*change), status=1)
    assert light.level() == 127


@pytest.mark.parametrize("allowed", CHANGES)
def test_polkit_decides_each_action(world, light, allowed):
    world.start_polkit(allow=False)
    world.mock(POLKIT, POLKIT_PATH, "SetAllowed", "as", [f"{NAME}.{allowed}"])
    for action, change in CHANGES.items():
        world.run(*world.busctl(*change), status=0 if action == allowed else 1)
    assert light.level() == (50 if allowed == "set-brightness" else 127)


def ask_a_stopped_polkit(world):
    """Returns the caller, once the daemon has asked polkit about it."""
    world.start_polkit(allow=True)
    world.polkit.send_signal(signal.SIGSTOP)
    asked = world.overhear("member='CheckAuthorization'")
    caller = world.spawn(*world.busctl("SetBrightness", "u", "50"), stderr=subprocess.PIPE)
    asked()
    return caller


def test_a_polkit_that_never_answers_stops_only_its_caller(world, light):
    caller = ask_a_stopped_polkit(world)
    light.set(2)
    wait_until(lambda: world.get("Corrections"), 1)
    assert caller.poll() is None
    assert caller.wait(timeout=15) == 1 and b"denied" in caller.stderr.read()
    assert light.level() == 13


@pytest.mark.parametrize("who_goes", ["caller", "panel", "bus"])
def test_something_leaves_while_polkit_thinks(world, machine, light, who_goes):
    caller = ask_a_stopped_polkit(world)
    if who_goes == "panel":
        machine.connector.write("status", "disconnected")
        machine.card.announce()
        wait_until(world.panels, [])
        world.polkit.send_signal(signal.SIGCONT)
        assert caller.wait(timeout=10) == 1
        assert light.level() == 127
        return
    if who_goes == "caller":
        caller.kill()
        caller.wait()
        world.polkit.send_signal(signal.SIGCONT)
        wait_until(light.level, 50)
    else:
        world.bus.kill()
        wait_until(lambda: "lost the system bus" in world.log())
    light.set(2)
    wait_until(light.level, 13)


def test_a_caller_that_leaves_a_held_power_on_still_gets_light(world, light):
    world.call("SetPower", "b", False)
    lit = world.overhear("member='Overruled'")  # It is sent as the request is taken.
    caller = world.spawn("panelguardctl", "on")
    lit()
    caller.kill()
    wait_until(lambda: light.read("bl_power"), "0")


@pytest.mark.parametrize("from_the_start", [False, True])
def test_the_floor_holds_without_a_bus_and_the_daemon_returns(world, light, from_the_start):
    if from_the_start:
        world.stop()
    world.bus.terminate()
    world.bus.wait()
    if from_the_start:
        world.start(wait=False)
    light.set(2)
    wait_until(light.level, 13)
    world.polkit = None
    world.start_bus()
    wait_until(world.has_owner)
    assert world.call("SetBrightness", "u", 40) == 40


def test_a_frozen_bus_does_not_hold_up_the_start(world, light):
    world.stop()
    world.bus.send_signal(signal.SIGSTOP)
    world.start(wait=False)
    for _ in range(3):
        light.set(2)
        wait_until(light.level, 13)
    world.bus.send_signal(signal.SIGCONT)
    wait_until(world.has_owner)


def test_only_logind_can_announce_sleep(world, light):
    world.start_mock("logind", LOGIND)
    wait_until(world.sleep_locks, 1)
    driver = "org.freedesktop.DBus"
    owner = world.send(driver, "/", driver, "GetNameOwner", "s", NAME)
    world.connection.emit_signal(owner, LOGIND_PATH, f"{LOGIND}.Manager", "PrepareForSleep",
                                 GLib.Variant("(b)", [True]))
    world.panels()  # Its reply comes after the signal has been dealt with.
    assert world.sleep_locks() == 1
    world.announce_sleep(True)
    wait_until(world.sleep_locks, 0)
