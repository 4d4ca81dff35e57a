"""Direct drive, judged by the kernel's log of hardware writes."""

import random
import subprocess
import time

import pytest

import rig
from common import EDP, NAME, PANEL_INTERFACE, edid, wait_until
from judge import EDP_PANEL, LVDS_PANEL, Judge
from rig import run

GPIO_SUPPLY = f"{rig.GPIO}/gpio501/value"
REGULATOR = f"{rig.PANEL}/state"


def start_kiosk(sheet, supply=GPIO_SUPPLY, polarity="normal"):
    for line in ["500", "501"]:
        if not (rig.GPIO / f"gpio{line}").exists():
            (rig.GPIO / "export").write_text(line)
        (rig.GPIO / f"gpio{line}/direction").write_text("low")
    rig.plug(edid(sheet.panel))
    rig.CONFIG.write_text(f"""[panel.eDP-1.drive]
        pwm_device = "panelsim"
        polarity = "{polarity}"
        enable = "{rig.GPIO}/gpio500/value"
        supply = "{supply}" """)
    rig.clear_log()
    run("systemctl start panelguard")
    wait_until(lambda: rig.get("Powered"))


def replay(sheet, inverted=False):
    """Checks every state in the log, and returns how often each line went off."""
    judge = Judge(sheet, inverted).replay(rig.kernel_log("supply", "pwm", "enable"))
    assert judge.faults == [] and judge.lit()
    return judge.offs


@pytest.mark.parametrize("sheet, supply, polarity", [
    (EDP_PANEL, GPIO_SUPPLY, "normal"), (LVDS_PANEL, REGULATOR, "inversed")], ids=["edp", "lvds"])
def test_random_requests_and_crashes_keep_the_datasheet(sheet, supply, polarity):
    start_kiosk(sheet, supply, polarity)
    chance = random.Random(4)
    callers = []
    for number in range(1, 76):
        hz = chance.choice([sheet.min_hz, 999, 1000, sheet.max_hz, chance.randint(200, 10000)])
        request = chance.choice(["SetPower b true", "SetPower b true", "SetPower b false",
                                 "SetPower b false", f"SetPwmFrequency u {hz}",
                                 f"SetPwmFrequency u {hz}"])
        if number % 5 == 0:
            request = f"SetPercent du {chance.choice([0, 0, 40, 100])} 0"
        callers.append(subprocess.Popen(
            ["busctl", "call", NAME, EDP, PANEL_INTERFACE, *request.split()],
            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True))
        time.sleep(chance.choice([0.02, 0.1, 0.4, 1.0]))
        if number % 12 == 0:
            rig.kill()
        if number % 31 == 0:
            run("systemctl reload panelguard" if number == 31 else "systemctl restart panelguard")
    # Only a death of the daemon may leave a request without its reply.
    errors = [caller.communicate(timeout=30)[1] for caller in callers]
    assert all("disconnected" in error or "stopping" in error for error in errors if error)
    run("panelguardctl on")
    assert replay(sheet, polarity == "inversed")["supply"] >= 5


@pytest.mark.parametrize("off_just_before", [False, True])
def test_a_suspend_keeps_the_datasheet(off_just_before):
    start_kiosk(LVDS_PANEL)
    run("panelguardctl set 1234")
    wait_until(lambda: "panelguard" in run("systemd-inhibit --list"))
    if off_just_before:
        run("panelguardctl off; panelguardctl on >/dev/null 2>&1 &")
    rig.suspend()
    wait_until(lambda: rig.get("Powered"))
    assert replay(LVDS_PANEL)["supply"] >= 1
    # The processes were frozen for 5 seconds, and the supply was off for all of it.
    off, on = rig.kernel_log("supply")[-2:]
    assert on.ms - off.ms > 5000
    assert rig.get("Brightness") == 1234


def test_a_restart_does_not_touch_a_lit_panel():
    start_kiosk(EDP_PANEL)
    run("panelguardctl frequency 333 && panelguardctl set 177")
    rig.clear_log()
    rig.kill()
    run("systemctl restart panelguard && systemctl reload panelguard")
    assert (rig.get("Brightness"), rig.get("PwmFrequency")) == (177, 333)
    assert rig.kernel_log() == []


def test_the_supply_goes_off_only_without_video_and_the_edid_is_not_missed():
    start_kiosk(EDP_PANEL)
    with rig.mode_set():
        assert "signals must be idle" in run("panelguardctl off")
        assert len(rig.kernel_log("supply")) == 1
    run("panelguardctl off")
    rig.plug(None)
    run("udevadm settle")
    assert (rig.get("Model"), rig.get("MinBrightness")) == ("B140XTT01.1", 500)
    run("panelguardctl on")
    assert replay(EDP_PANEL)["supply"] == 1
