"""The commands that need no daemon."""

import subprocess
import textwrap

import pytest

from common import TESTS, edid
from compare_edids import disagreements
from laptops import with_brightness_table

DATA = edid("B133XW01-V7")


def through(*command):
    return subprocess.run(command, input=DATA, capture_output=True).stdout


def xrandr():
    def output(name, data):
        rows = textwrap.indent(textwrap.fill(data.hex(), 32), "\t\t")
        return (f"{name} connected 1366x768+0+0 (0x46) normal\n\tIdentifier: 0x42\n\tEDID: \n"
                f"{rows}\n\tscaling mode: Full aspect \n")
    return "Screen 0: minimum 320 x 200\n" + output("HDMI-1", edid()) + output("LVDS1", DATA)


def c_array():
    rows = "".join(f"  0x{byte:X}, /* byte {at} */\n" for at, byte in enumerate(DATA))
    return f"// 0x00\nstatic const uint8_t edid[0x80] = {{{rows}}};"


FORMS = {
    "binary": lambda: DATA,
    "hex": DATA.hex,
    "upper": lambda: DATA.hex(" ").upper(),
    "colons": lambda: DATA.hex(":"),
    "utf-16": lambda: textwrap.fill(DATA.hex(" "), 48).replace("\n", "\r\n").encode("utf-16"),
    "web-page": lambda: DATA.hex(" ").replace(" ", "\u00a0"),
    "coloured": lambda: " ".join(f"\x1b[1;32m{byte:02x}\x1b[0m" for byte in DATA),
    "hexdump": lambda: through("hexdump", "-C"),
    "c": c_array,
    "xrandr": xrandr,
    "edid-decode": lambda: through("edid-decode"),
    "edid-decode-carray": lambda: through("edid-decode", "-o", "carray", "-", "-"),
    "xxd": lambda: through("xxd"),
    "xxd-g1": lambda: through("xxd", "-g1", "-u"),
    "xxd-i": lambda: through("xxd", "-i"),
    "xxd-p": lambda: through("xxd", "-p"),
}


@pytest.mark.parametrize("form", FORMS)
def test_identify_takes_files_as_people_have_them(world, form):
    file = world.write("input", FORMS[form]())
    expected = dict(file=str(file), vendor="AUO", product=0x172c, model="B133XW01 V7",
                    match="exact", width=1366, height=768, pixel_clock_khz=69300)
    [result] = world.ctl_json("identify", file)
    assert {key: result[key] for key in expected} == expected


def test_identify_reads_standard_input_or_this_machine(world, machine):
    machine.add_laptop(edid())
    for dash in [[], ["-"]]:
        assert "B133XW01 V7" in world.ctl("identify", *dash, input=DATA.hex())
    assert "B133HAN03.0" in world.ctl("identify", stdin=subprocess.DEVNULL)


def test_identify_goes_on_after_a_bad_file(world):
    files = [world.write("sum", DATA[:-1] + b"\0"), world.write("short", DATA[:40].hex()),
             world.write("empty", ""), world.directory / "missing", "/dev/zero",
             world.write("good", DATA)]
    *bad, good = world.ctl_json("identify", *files, status=1)
    for result, cause in zip(bad, ["checksum", "has 40", "empty", "No such", "1 MiB"], strict=True):
        assert cause in result["error"]
    assert good["match"] == "exact"


def test_identify_explains_a_near_miss(world):
    file = world.write("hat", edid(text=b"B133HAT03.0"))
    [near] = world.ctl_json("identify", "--explain", file)[0]["near"]
    assert (near["entry"], near["match"]) == ("B133HAN03.0", "none")
    assert "names another model, 'B133HAT03.0'" in near["reason"]


def test_identify_gives_the_makers_lowest_step_or_null(world):
    files = [world.write("with", with_brightness_table(DATA)), world.write("without", DATA)]
    assert [result["maker_lowest_percent"] for result in world.ctl_json("identify", *files)
            ] == [pytest.approx(5.1, abs=0.01), None]
    text = world.ctl("identify", files[0])
    assert "5.1% duty, which gives 15 of the panel's 300 nits" in text and "inferred" in text
    assert "Maker" not in world.ctl("identify", files[1])


def test_identify_agrees_with_edid_decode(world):
    files = sorted((TESTS / "data/edid").glob("*.hex"))
    assert len(files) == 9
    assert disagreements(world.ctl_json("identify", *files)) == []


def test_spec_gives_sources_and_no_invented_figure(world):
    [spec] = world.ctl_json("spec", "b140xtt01", "v1")
    assert spec["power_sequence.off_ms"] == {"min": 500, "source": "section 6.4, T12"}
    assert "pwm.duty_percent" not in world.ctl_json("spec", "B131HW02 V0")[0]
    assert "did you mean" in world.ctl("spec", "B140XTT01.2", status=1)


def test_the_shipped_database_validates(world):
    assert world.ctl_json("validate", TESTS.parent / "panels") == [{"files": 15, "problems": []}]


def test_validate_finds_what_makes_no_sense(world):
    shipped = (TESTS.parent / "panels/B133HAN03.0.toml").read_text()
    one = world.write("a.toml", shipped)
    two = world.write("b.toml", shipped.replace('model = "B133HAN03.0"', 'model = "X100"'))
    assert "claims the same panel" in world.ctl("validate", one, two, status=1)
    config = world.write("c.toml", '[panel.eDP-1]\nmodel = "B133HAN03.0"\n'
                                   'drive = { pwm_device = "pwm", frequency_hz = 50 }')
    assert "c.toml:3: 50 Hz is outside the panel's range, 200 to 10000 Hz" in world.ctl(
        "validate", config, status=1)


def test_a_report_has_no_serial_number(world, machine):
    data = bytearray(edid(text=b"SERIAL987654"))
    data[111], data[12:16] = 0xff, b"\xde\xad\xbe\xef"
    data[127] = -sum(data[:127]) % 256
    machine.add_laptop(bytes(data))
    report = world.ctl("report") + world.ctl("report", "--entry")
    assert "intel_backlight" in report
    for serial in ["SERIAL", b"SERIAL".hex(), "deadbeef", str(0xefbeadde)]:
        assert serial not in report
    [panel] = world.ctl_json("report")[0]["panels"]
    assert "fingerprint" in world.ctl("identify", input=panel["edid"])
