"""The loop never waits for the disk, and nothing is lost by that."""

import json
import signal
import time

import pytest

from common import edid, wait_until
from world import BUILD


@pytest.fixture
def stall(world, machine):
    """A running daemon whose fsync waits for as long as the returned file exists."""
    file = world.directory / "stall"
    machine.light = machine.add_laptop(edid())
    usual = dict(world.env)
    world.env.update(STALL_WHILE=str(file),
                     LD_PRELOAD=f"{world.env['LD_PRELOAD']}:{BUILD}/tests/libstall_fsync.so")
    world.start()
    world.env = usual
    file.touch()
    yield file
    file.unlink(missing_ok=True)


def test_limits_hold_and_change_while_a_save_is_stalled(world, machine, stall):
    first = world.spawn("panelguardctl", "limit", "--min", "50")
    wait_until(lambda: world.get("MinBrightness"), 50)
    second = world.spawn("panelguardctl", "limit", "--min", "60")
    world.configure("[panel.eDP-1]\nmax_brightness = 200")
    reload = world.spawn("panelguardctl", "reload")
    wait_until(lambda: (world.get("MinBrightness"), world.get("MaxBrightness")), (60, 200))
    machine.light.set(2)
    wait_until(machine.light.level, 60)
    assert (first.poll(), second.poll()) == (None, None), "a reply promises that it is stored"
    stall.unlink()
    assert [caller.wait(timeout=20) for caller in [first, second, reload]] == [0, 0, 0]
    assert json.loads((world.state_dir / "limits.json").read_text())["panels"][0]["min"] == {
        "value": 60, "out_of": 255}


def test_an_exit_waits_for_the_disk_and_saves_what_changed_meanwhile(world, machine, stall):
    world.daemon.send_signal(signal.SIGTERM)
    time.sleep(0.5)
    machine.light.set(2)
    wait_until(machine.light.level, 13)
    world.call("SetBrightness", "u", 77)
    stall.unlink()
    assert world.daemon.wait(timeout=20) == 0
    world.shut_down()
    machine.light.set(255)
    world.start()
    assert machine.light.level() == 77


def test_a_reply_that_outlives_its_bus_harms_nothing(world, machine, stall):
    world.spawn("panelguardctl", "limit", "--min", "50")
    wait_until(lambda: world.get("MinBrightness"), 50)
    world.bus.terminate()
    world.bus.wait()
    wait_until(lambda: "lost the system bus" in world.log())
    stall.unlink()
    wait_until((world.state_dir / "limits.json").exists)
    machine.light.set(2)
    wait_until(machine.light.level, 50)
