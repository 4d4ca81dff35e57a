"""panelguardctl with the daemon."""

import json
import socket
import subprocess
import urllib.request

import pytest

from common import edid, wait_until


@pytest.mark.parametrize("words, level", [
    ("set 100%", 255), ("set 0%", 13), ("set 0", 13), ("set 200", 200), ("set +10", 137),
    ("set 10-", 117), ("set 999-", 13), ("set +5%", 143), ("set 5%+", 143), ("set 5%-", 112),
    ("set -5%", 112), ("up", 143), ("down 20", 13), ("set +100% --fade 50", 255)])
def test_setting(world, light, words, level):
    assert world.ctl_json(*words.split()) == [{"connector": "eDP-1", "brightness": level}]
    wait_until(lambda: world.ctl("get"), f"{level}\n")


@pytest.mark.parametrize("words", ["frobnicate", "set", "set bright", "up 0", "limit --min x",
                                   "limit --clear --max 5", "status -p HDMI-1", "set 5 --fade 9"])
def test_wrong_usage_exits_2_even_without_a_daemon(world, words):
    assert world.ctl(*words.split(), status=2)


def test_a_missing_daemon_or_panel_exits_1(world):
    assert "not running" in world.ctl(status=1)
    assert "panelguard_up 0" in world.ctl("metrics", status=1)
    world.start()
    for command in ["get", "audit", "off"]:
        assert "no built-in panel" in world.ctl(command, status=1)


def test_status_says_where_the_floor_comes_from(world, light):
    assert "level 13, from the datasheet; change it with 'panelguardctl limit" in world.ctl()
    assert "level 100, your own" in world.ctl("limit", "--min", "39%")
    assert "level 127, your own" in world.ctl("limit", "--max", "current")
    assert "above the ceiling" in world.ctl("limit", "--min", "128", status=1)
    assert "below the 5% duty" in world.ctl("limit", "--min", "2")
    world.ctl("audit", status=1)
    [panel] = world.ctl_json("limit", "--clear")
    assert (panel["min_brightness"], panel["max_brightness"]) == (13, 255)
    world.ctl("audit")


def watch(world, *flags):
    return world.spawn("timeout", "30", "panelguardctl", "watch", *flags, stdout=subprocess.PIPE,
                       text=True).stdout.readline


def test_watch_follows_changes_and_outlives_the_daemon(world, light):
    line = watch(world)
    assert "level 127" in line()
    light.set(2)
    assert "duty violation" in line()
    assert "level 13" in line()
    world.stop()
    assert "not running" in line()
    world.start()
    assert "level 13" in line()


def test_watch_for_waybar_escapes_markup(world, machine):
    machine.add_laptop(edid(text=b"<b>A123&B"), level=255)
    world.start()
    line = json.loads(watch(world, "--waybar")())
    assert (line["text"], line["percentage"], line["class"]) == ("100%", 100, "on")
    assert "&#60;b&#62;A123&#38;B" in line["tooltip"]


def test_prometheus_accepts_and_serves_the_metrics(world, machine):
    machine.add_laptop(edid(text=b'A"12\\3}B x'))
    world.start()
    world.run("promtool", "check", "metrics", input=world.ctl("metrics"))

    world.ctl("metrics", "--output", world.directory / "panelguard.prom")
    with socket.create_server(("127.0.0.1", 0)) as spare:
        address = "127.0.0.1:%d" % spare.getsockname()[1]
    exporter = world.spawn(
        "prometheus-node-exporter", f"--web.listen-address={address}",
        "--collector.disable-defaults", "--collector.textfile",
        f"--collector.textfile.directory={world.directory}", stderr=subprocess.PIPE, text=True)
    assert any("Listening on" in line for line in exporter.stderr)
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    served = direct.open(f"http://{address}/metrics", timeout=20).read().decode()
    assert "node_textfile_scrape_error 0" in served
    assert 'panelguard_corrections_total{connector="eDP-1"} 0' in served
    assert r'model="A\"12\\3}B x"' in served
