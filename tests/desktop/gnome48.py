"""A whole session of GNOME 48, where gnome-settings-daemon sets the brightness."""

import gnome
from common import wait_until
from rig import run
from session import USER, ask, log_in, put, wait_for_start

SCREEN = ("org.gnome.SettingsDaemon.Power /org/gnome/SettingsDaemon/Power "
          "org.gnome.SettingsDaemon.Power.Screen")
SENSOR = "net.hadess.SensorProxy"

# None of these has a part in brightness, and under emulation each costs seconds.
UNNEEDED = ["xdg-desktop-portal", "xdg-desktop-portal-gnome", "xdg-desktop-portal-gtk",
            "xdg-document-portal", "localsearch-3", "wireplumber", "pipewire", "pipewire-pulse",
            "gvfs-afc-volume-monitor", "gvfs-goa-volume-monitor", "gvfs-gphoto2-volume-monitor",
            "gvfs-mtp-volume-monitor", "gvfs-udisks2-volume-monitor"]


def start_light_sensor():
    """Stands in for iio-sensor-proxy: Debian's kernel has no light sensor to emulate."""
    put("/etc/dbus-1/system.d/sensor.conf",
        f'<busconfig><policy context="default"><allow own="{SENSOR}"/>'
        f'<allow send_destination="{SENSOR}"/></policy></busconfig>')
    run("systemctl reload dbus")
    run("systemd-run -u sensor python3 -m dbusmock --system --template iio-sensors-proxy "
        """--parameters '{"has_ambient_light": true, "light_level": 400.0}'""")
    wait_until(lambda: "true" in run(f"busctl introspect {SENSOR} /net/hadess/SensorProxy",
                                     status=None), seconds=120)


def set_light(lux):
    run(f"busctl call {SENSOR} /net/hadess/SensorProxy org.freedesktop.DBus.Mock "
        f"SetInternalProperty ssv {SENSOR} LightLevel d {lux}")


def start():
    gnome.set_defaults()
    run(f"systemctl --global mask {' '.join(UNNEEDED)}")
    # Unsafe mode lets the tests take screenshots.
    put("/etc/systemd/user/org.gnome.Shell@wayland.service.d/test.conf",
        "[Service]\nExecStart=\nExecStart=/usr/bin/gnome-shell --no-x11 --unsafe-mode\n")
    start_light_sensor()
    log_in("GNOME", "gnome-session")
    wait_for_start(lambda: slider() is not None)
    gnome.wait_for_shell()


def slider():
    """In percent."""
    percent = ask(f"get-property {SCREEN} Brightness")
    return percent if percent != -1 else None


def set_slider(percent):
    run(f"{USER} busctl --user set-property {SCREEN} Brightness i {percent}")


def setting(schema, key, value):
    run(f"{USER} gsettings set {schema} {key} {value}")


def screenshot(path):
    name = "org.gnome.Shell.Screenshot"
    taken = ask(f"--timeout=120 call {name} /org/gnome/Shell/Screenshot {name} Screenshot bbs "
                "false false /tmp/screenshot.png")
    assert taken and taken[0]
    run(f"cp /tmp/screenshot.png {path}")
