"""The package and its unit."""

import re
import subprocess

import rig
from common import EDP, MANAGER, NAME, PANEL_INTERFACE, edid, wait_until
from rig import run

CALL = f"busctl call {NAME} {EDP} {PANEL_INTERFACE}"
AS_VISITOR = "setpriv --reuid=visitor --regid=visitor --clear-groups"


def floor_holds(floor=13):
    rig.set_level(2)
    wait_until(rig.level, floor)
    return True


def test_installing_enables_and_starts_it(package):
    assert package == ("active", "enabled")
    assert run("systemctl is-enabled panelguard-metrics.timer", status=1) == "disabled"
    assert not re.search("gtk|libx11", run("dpkg-query -W -f '${Depends}' panelguard"))


def test_the_unit_is_confined_and_delays_nothing(laptop):
    report = run("systemd-analyze security panelguard")
    exposure = float(re.search(r"exposure level for \S+ ([\d.]+)", report)[1])
    (rig.WORK / "exposure").write_text(f"{exposure}\n")
    assert exposure <= 2.0
    assert re.search(r"CapBnd:\s+0{16}", run(f"cat /proc/{rig.unit('MainPID')}/status"))
    assert "systemd-backlight@backlight:intel_backlight.service" in rig.unit("After")
    assert "multi-user.target" not in rig.unit("Before")
    assert "match exact" in run("journalctl -t panelguardd -p info..info -o cat")


def test_a_call_starts_it():
    rig.plug(edid())
    assert "B133HAN03.0" in run(f"{AS_VISITOR} panelguardctl status")


def test_a_reload_applies_the_config(laptop):
    rig.CONFIG.write_text("[panel.eDP-1]\nmin_brightness = 40")
    run("systemctl reload panelguard")
    assert floor_holds(40)


def test_it_comes_back_after_kill_9(laptop):
    rig.kill()
    assert floor_holds()


def test_the_watchdog_is_fed_and_replaces_a_hung_daemon():
    with rig.unit_settings("WatchdogSec=3", "WatchdogSignal=KILL"):
        rig.start_laptop()
        run("sleep 7")
        assert rig.unit("NRestarts") == "0"
        rig.kill("STOP")
        assert floor_holds()


def test_only_an_active_local_session_may_change_things(laptop):
    assert "B133HAN03.0" in run(f"{AS_VISITOR} busctl get-property {NAME} {EDP} "
                                f"{PANEL_INTERFACE} Model")
    for call in [f"{CALL} SetBrightness u 50", f"{CALL} SetPower b false",
                 f"{CALL} SetLimits ss 99 ''",
                 f"busctl call {NAME} {MANAGER} {NAME}.Manager Reload"]:
        assert "denied" in run(f"{AS_VISITOR} {call}", status=1)
    assert rig.kernel_log("backlight") == []

    with rig.local_session() as (_, run_inside):
        assert run_inside(f"{CALL} SetBrightness u 50") == "u 50\n"
        assert "administrator" in run_inside("panelguardctl limit --min 99")
        run("chvt 1")
        wait_until(lambda: "active local session" in run_inside("panelguardctl set 60"))


def test_a_limit_survives_a_restart_and_holds_against_brightnessctl(laptop):
    run("panelguardctl limit --min 39% && systemctl restart panelguard && brightnessctl set 10%")
    wait_until(rig.level, 100)


def test_a_full_disk_is_reported_and_stops_nothing():
    run("mkdir /var/lib/panelguard && mount -t tmpfs -o size=4k full /var/lib/panelguard && "
        "fallocate -l 4k /var/lib/panelguard/filler")
    try:
        rig.start_laptop()
        assert "No space left" in run("panelguardctl limit --min 60", status=1)
        assert floor_holds(60)
    finally:
        run("systemctl stop panelguard && umount /var/lib/panelguard")


def test_the_metrics_unit_writes_its_file(laptop):
    directory = "/var/lib/prometheus/node-exporter"
    run(f"install -d -o visitor {directory} && systemctl start panelguard-metrics")
    assert "panelguard_up 1" in run(f"{AS_VISITOR} cat {directory}/panelguard.prom")


def test_the_floor_holds_while_the_bus_is_down(laptop):
    pid = rig.unit("MainPID")
    run("systemctl stop dbus.socket dbus.service")
    try:
        assert subprocess.run(["pidof", "-q", "dbus-daemon"]).returncode == 1
        assert floor_holds()
    finally:
        run("systemctl start dbus.socket dbus.service && systemctl restart systemd-logind polkit")
    wait_until(lambda: rig.get("Corrections"), 1)
    assert rig.unit("MainPID") == pid


def test_removing_it_leaves_the_screen_lit(laptop):
    run("panelguardctl off && dpkg --purge panelguard")
    try:
        off, on = rig.kernel_log("backlight")
        assert (off.values[:2], on.values[:2]) == ((255, 4), (255, 0))
        assert on.ms - off.ms >= 500
        run("test -e /var/lib/panelguard", status=1)
    finally:
        rig.install()
