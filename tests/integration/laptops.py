"""Laptops whose GPU shows what the real driver does, in debugfs and the ACPI tables."""

from common import edid
from video_tables import atom_image, vbt, vfct

DEBUGFS = "sys/kernel/debug/dri/0"
VFCT = "sys/firmware/acpi/tables/VFCT"


def sealed(block):
    return bytes(block[:127]) + bytes([-sum(block[:127]) % 256])


def unlisted_edid():
    """That of a panel that does not exist."""
    data = edid(text=b"X133CD02.0")
    return sealed(data[:10] + b"\xfe\xff" + data[12:])


def with_brightness_table(data):
    """Its steps are 13, 51 and 255 of 255, which give 15, 60 and 300 nits."""
    return sealed(data[:72] + bytes([0, 0, 0, 2, 0, 13, 51, 255, 15, 60, 150]) + data[83:])


def with_hdr(data, luminance_code):
    """With HDR static metadata. The peak is 50 * 2 ** (code / 32) nits."""
    cta = bytes([2, 3, 11, 0, 0xe6, 6, 5, 1, luminance_code, luminance_code, 0]).ljust(128, b"\0")
    return sealed(data[:126] + b"\1") + sealed(cta)


def put(machine, name, contents):
    file = machine.root / name
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    return file


def bind(machine, driver, vendor, device):
    (machine.gpu.path / "driver").symlink_to(f"../../../bus/pci/drivers/{driver}")
    machine.gpu.write("vendor", f"{vendor:#06x}")
    machine.gpu.write("device", f"{device:#06x}")


def fill_intel_debugfs(machine, table=vbt(), kernel="6.12", platform="TIGERLAKE", pch=7,
                       raw_clock_khz=19200):
    """The raw clock's line has moved twice, and Cannon Point's number has changed once."""
    clock = f"has_dsc: yes\nrawclk rate: {raw_clock_khz} kHz\n"
    gpu = f"gt: 0\nplatform: {platform}\nppgtt-size: 48\n"
    timings = "Panel power up delay: 200\nPanel power down delay: 50\n"
    files = {
        "6.1": {"i915_capabilities": f"pch: {pch}\n{gpu}{clock}"},
        "6.12": {"i915_capabilities": f"pch: {pch}\n{gpu}", "i915_display_capabilities": clock},
        "6.18": {"i915_capabilities": gpu,
                 "intel_display_caps": f"PCH type: {pch + (pch > 3)}\n{clock}",
                 "eDP-1/i915_panel_timings": timings + "Panel power cycle delay: 600\n"}}[kernel]
    for name, contents in {"i915_vbt": table, "eDP-1/i915_panel_timings": timings, **files}.items():
        put(machine, f"{DEBUGFS}/{name}", contents)


def add_intel_laptop(machine, panel, maximum=96000, **debugfs):
    bind(machine, "i915", 0x8086, 0x9a49)
    fill_intel_debugfs(machine, **debugfs)
    return machine.add_laptop(panel, maximum=maximum)


def add_amd_laptop(machine, panel, hz=200, duty=0x8000):
    """Its table lists a discrete GPU first. Linux has renumbered the integrated one's bus."""
    machine.gpu = machine.add("pci", "pci0000:00/0000:05:00.0")
    machine.card.remove()
    machine.card = machine.add_card("card0")
    bind(machine, "amdgpu", 0x1002, 0x1681)
    put(machine, VFCT, vfct((3, 0x73ef, atom_image(revision=None)), (4, 0x1681, atom_image(hz))))
    set_amd_duty(machine, duty)
    return machine.add_laptop(panel, name="amdgpu_bl0")


def set_amd_duty(machine, duty):
    put(machine, f"{DEBUGFS}/eDP-1/amdgpu_current_backlight_pwm", f"{duty:#x}\n")
