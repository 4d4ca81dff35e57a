"""GNOME Shell 50 alone, which sets the brightness itself."""

import gnome
from gnome import evaluate
from session import log_in

MANAGER = "Main.brightnessManager"


def start():
    gnome.set_defaults()
    # The software renderer crashes on QEMU's wider vectors. Unsafe mode lets the tests run scripts.
    log_in("GNOME", "env GALLIUM_OVERRIDE_CPU_CAPS=sse2 LP_NATIVE_VECTOR_WIDTH=128",
           "gnome-shell --wayland --no-x11 --unsafe-mode")
    gnome.wait_for_shell()


def assign(name, value):
    assert evaluate(f"{MANAGER}.{name} = {value}; true")


def set_slider(percent):
    assign("globalScale.value", percent / 100)


def set_dimmed(dimmed):
    """As gnome-settings-daemon does when the session is idle."""
    assign("dimming", str(dimmed).lower())


def aim_at(percent):
    """As gnome-settings-daemon does for a light sensor's reading. None ends that."""
    assign("autoBrightnessTarget", -1 if percent is None else percent / 100)
