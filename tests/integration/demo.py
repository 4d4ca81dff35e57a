"""./dev demo: the real daemon on a private bus, against simulated laptops."""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1]))
from common import EDP, NAME, PANEL_INTERFACE, edid, wait_until  # noqa: E402
from laptops import add_intel_laptop, unlisted_edid, with_brightness_table  # noqa: E402
from world import World  # noqa: E402

BACKLIGHT = "/sys/class/backlight/intel_backlight"


def show(world, command):
    print(f"$ {command}\n{world.run('sh', '-c', command)}", end="", flush=True)


def tour_unlisted():
    world = World()
    try:
        backlight = add_intel_laptop(world.machine, with_brightness_table(unlisted_edid()))
        world.start()
        print("# A simulated Intel laptop whose panel, like most, is not in the database")
        show(world, "panelguardctl status")
        assert world.get("PwmFrequency") == 200

        print("\n# The maker's lowest step becomes the floor, and holds against another program")
        show(world, "panelguardctl limit --min maker")
        show(world, f"echo 2 > {BACKLIGHT}/brightness")
        wait_until(backlight.level, world.get("MakerLowestLevel"))
        show(world, f"cat {BACKLIGHT}/brightness")
        for command in ["firmware", "audit"]:
            show(world, f"panelguardctl {command}")
        world.stop()
    finally:
        world.close()


def tour(world, backlight):
    print("\n# Another, with an AUO B133HAN03.0")
    show(world, "panelguardctl status")

    print("\n# The same over D-Bus")
    show(world, f"busctl get-property {NAME} {EDP} {PANEL_INTERFACE} Model Match Enforcement")

    print("\n# Another program dims the panel below its 5% duty")
    show(world, f"echo 2 > {BACKLIGHT}/brightness")
    wait_until(backlight.level, 13)
    show(world, f"cat {BACKLIGHT}/brightness")

    print("\n# Off, and on again too soon")
    start = time.monotonic()
    show(world, "panelguardctl off && panelguardctl on")
    held_ms = (time.monotonic() - start) * 1000
    assert held_ms >= 500 and backlight.read("bl_power") == "0"
    print(f"The power-on was held: the light came back after {held_ms:.0f} ms.")

    print(f"\n# The daemon's log\n{world.log()}", end="", flush=True)


def main():
    parser = argparse.ArgumentParser(prog="./dev demo", description=__doc__)
    parser.add_argument("--shell", action="store_true", help="stay, to try things")
    parser.add_argument("--applet", action="store_true", help="open the applet")
    options = parser.parse_args()
    if options.applet and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        parser.error("--applet needs a desktop: neither DISPLAY nor WAYLAND_DISPLAY is set")

    tour_unlisted()
    world = World()
    try:
        backlight = world.machine.add_laptop(edid())
        world.start()
        tour(world, backlight)
        if options.applet:
            applet = world.spawn("panelguard-applet")
        if options.shell:
            print(f"\n# In this shell /sys and the system bus are simulated, and the config is in"
                  f"\n# {world.config_dir}. Try panelguardctl calibrate, or --help;"
                  " exit to leave.", flush=True)
            world.config_dir.mkdir(exist_ok=True)
            subprocess.run(["bash", "--norc"], env=dict(world.env, PS1="(demo) $ "))
        elif options.applet:
            applet.wait()
        world.stop()
    except KeyboardInterrupt:
        pass
    finally:
        world.close()


if __name__ == "__main__":
    main()
