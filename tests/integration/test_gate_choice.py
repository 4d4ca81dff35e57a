"""Asking for the gate where none can stand. The gate itself needs a kernel, and is in the guest."""

import json

from common import edid, wait_until


def test_a_wanted_gate_that_is_missing_is_said_to_be_and_claims_nothing(world, light):
    assert world.get("Gate") == "off"
    assert "systemctl start panelguard-gate.socket" in world.ctl("gate", "on", status=1)
    [panel] = world.ctl_json("gate")
    assert (panel["gate"], panel["enforcement"]["duty"]) == ("unavailable", "corrected")
    light.write("brightness", 2)
    wait_until(light.level, 13)


def test_limit_names_the_gate_where_it_would_help(world, light):
    def on_a_terminal():
        return world.run("script", "-qec", "panelguardctl limit --min 39%", "/dev/null")

    assert "'panelguardctl gate on'" in on_a_terminal()
    assert "gate" not in world.ctl("limit")
    world.configure("[panel.eDP-1]\nenforce = false")
    world.reload()
    assert "gate" not in on_a_terminal()


def test_the_stored_choice_overrides_the_config_and_leaves_the_limits(world, light):
    world.configure("[panel.eDP-1]\ngate = true")
    world.ctl("limit", "--min", "50")
    world.reload()
    assert world.get("Gate") == "unavailable"
    world.ctl("gate", "off")
    world.ctl("limit", "--max", "200")
    world.shut_down()
    world.start()
    assert (world.get("Gate"), world.get("MinBrightness")) == ("off", 50)
    stored = json.loads((world.state_dir / "limits.json").read_text())
    assert (stored["format"], stored["panels"][0]["gate"]) == (1, False)


def test_it_does_not_enforce_what_the_config_only_reports(world, light):
    world.configure("[panel.eDP-1]\nenforce = false")
    world.reload()
    assert "enforce = false" in world.ctl("gate", "on", status=1)


def test_direct_drive_has_none(world, machine):
    machine.add_connector(edid("B140XTT01.1"))
    machine.add_kiosk_lines()
    world.configure('[panel.eDP-1.drive]\npwm_device = "2080000.pwm"')
    world.start()
    assert "needs none" in world.ctl("gate", "on", status=1)
    assert world.get("Gate") == "off"


def test_wrong_usage(world):
    assert "neither 'on' nor 'off'" in world.ctl("gate", "maybe", status=2)
    assert "panelguardctl gate on" in world.run("panelguard-gate", status=2)
    assert "gate" in world.ctl("validate", world.configure('[panel.eDP-1]\ngate = "yes"'), status=1)
