"""A display and a session bus for the applet."""

import subprocess

from common import wait_until
from world import connect


class Desktop:
    def __init__(self, world):
        self.world = world
        quiet = dict(stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        screen = world.spawn("Xvfb", "-displayfd", "1", "-screen", "0", "1000x900x24",
                             "-nolisten", "tcp", "-noreset", **quiet)
        config = world.write("session.conf", f"""<busconfig>
          <listen>unix:path={world.directory}/session</listen>
          <policy context="default">
            <allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
          </policy></busconfig>""")
        bus = world.spawn("dbus-daemon", "--nofork", "--print-address", "--config-file", config,
                          **quiet)
        address = bus.stdout.readline().strip()
        world.env.update(DISPLAY=f":{screen.stdout.readline().strip()}", GDK_BACKEND="x11",
                         DBUS_SESSION_BUS_ADDRESS=address, GTK_A11Y="none", GSK_RENDERER="cairo",
                         GSETTINGS_BACKEND="memory", G_DEBUG="fatal-criticals")
        self.session = connect(address)

    def window(self):
        found = subprocess.run(["xdotool", "search", "--onlyvisible", "--name", "Panel Brightness"],
                               env=self.world.env, capture_output=True, text=True)
        return found.stdout.strip()

    def open_applet(self, *flags):
        # GTK and fontconfig keep their caches to the end, which the leak checker would report.
        env = dict(self.world.env, LSAN_OPTIONS="detect_leaks=0")
        self.applet = self.world.spawn("panelguard-applet", *flags, env=env)
        if not flags:
            wait_until(lambda: bool(self.window()), seconds=60)

    def press(self, key):
        self.world.run("xdotool", "windowfocus", "--sync", self.window(), "key", key)
