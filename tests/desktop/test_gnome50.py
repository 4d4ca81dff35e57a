"""GNOME 50's automatic brightness, which answers each correction, and its idle dim."""

import contextlib
import itertools
import time

import rig
from common import wait_until
from floor import dips, dips_of_a_held_key_ms, guard, levels, settle, slide_to
from gate_rig import FLOOR


@contextlib.contextmanager
def dark_room(desktop):
    slide_to(desktop, 50)  # The slider is a bias to the target, and none in the middle.
    rig.clear_log()
    desktop.aim_at(10)
    try:
        wait_until(lambda: bool(levels()), seconds=60)
        yield
    finally:
        desktop.aim_at(None)


def make_it_fight(desktop):
    """The shell sometimes misses a correction and stops. A new reading sets it off again."""
    runs = []
    for percent in itertools.cycle([9, 8, 7, 6]):
        count = None
        while count != (count := dips()) and count < 20:
            time.sleep(3)
        runs.append(count)
        if count >= 20:
            print(f"answers to each reading: {runs}")
            return
        assert len(runs) < 16, f"automatic brightness does not fight; it answered {runs} times"
        rig.clear_log()
        desktop.aim_at(percent)


def watch(seconds):
    """Returns the log of so many seconds from its first write, by the kernel's clock."""
    time.sleep(seconds)
    log = rig.kernel_log("backlight")
    print(f"{dips()} of {len(log)} writes below the floor in {seconds} s, "
          f"the last write after {(log[-1].ms - log[0].ms) / 1000:.1f} s")
    return log


def dim_and_undim(desktop):
    """Returns the levels before and after."""
    before = slide_to(desktop, 80)
    rig.clear_log()
    desktop.set_dimmed(True)
    wait_until(lambda: bool(levels()), seconds=60)
    settle()
    dimmed = levels()[-1]
    desktop.set_dimmed(False)
    settle()
    print(f"from level {before}, dimmed to {dimmed}, back at {levels()[-1]}")
    assert FLOOR <= dimmed < before
    return before, levels()[-1]


def test_with_the_gate_automatic_brightness_writes_once(desktop):
    guard(desktop, gate="true")
    with dark_room(desktop):
        [write] = watch(20)
    assert FLOOR <= write.values[0] < 160


def test_with_the_gate_a_dim_gives_the_level_back(desktop):
    guard(desktop, gate="true")
    before, after = dim_and_undim(desktop)
    assert (after, dips()) == (before, 0)


def test_by_default_a_fight_ends_in_20_seconds_and_a_dim_then_gives_the_level_back(desktop):
    guard(desktop)
    with dark_room(desktop):
        make_it_fight(desktop)
        log = watch(35)
    before, after = dim_and_undim(desktop)
    assert min(record.values[0] for record in log) < FLOOR <= log[-1].values[0]
    assert log[-1].ms - log[0].ms < 20_000
    assert after == before


def test_with_the_gate_refused_a_fight_ends_in_steady_light(desktop):
    guard(desktop, gate="false")
    with dark_room(desktop):
        make_it_fight(desktop)
        log = watch(40)
    corrections = [record for record in log
                   if record.values[0] >= FLOOR and 20_000 < record.ms - log[0].ms < 40_000]
    assert dips() > 0 and len(corrections) <= 2
    assert rig.get("Gate") != "on"
    wait_until(lambda: levels()[-1] >= FLOOR, seconds=120)


def test_a_held_key_pauses_the_corrections_but_is_no_fight(desktop, keyboard):
    """At the end of its slider, this desktop writes again only after a correction."""
    assert 1500 < max(dips_of_a_held_key_ms(desktop, keyboard, seconds=9)) < 8500
