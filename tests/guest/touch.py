"""Input devices through uinput, and an application that reads them. Runs inside the guest."""

import contextlib
import os
from pathlib import Path

import evdev
from evdev import ecodes as codes

from rig import run

AXIS = evdev.AbsInfo(0, 0, 4095, 0, 0, 0)
TOUCHSCREEN = {
    codes.EV_KEY: [codes.BTN_TOUCH],
    codes.EV_ABS: [(codes.ABS_X, AXIS), (codes.ABS_Y, AXIS), (codes.ABS_MT_POSITION_X, AXIS),
                   (codes.ABS_MT_POSITION_Y, AXIS), (codes.ABS_MT_SLOT, AXIS._replace(max=4)),
                   (codes.ABS_MT_TRACKING_ID, AXIS)]}
# Ten slots of eight axes, whose reset does not fit in one write.
WIDE_TOUCHSCREEN = {
    codes.EV_KEY: [codes.BTN_TOUCH],
    codes.EV_ABS: [(codes.ABS_X, AXIS), (codes.ABS_Y, AXIS), (codes.ABS_MT_PRESSURE, AXIS),
                   *((axis, AXIS) for axis in range(codes.ABS_MT_TOUCH_MAJOR,
                                                    codes.ABS_MT_POSITION_Y + 1)),
                   (codes.ABS_MT_SLOT, AXIS._replace(max=9)), (codes.ABS_MT_TRACKING_ID, AXIS)]}
KEYBOARD = {codes.EV_KEY: [*range(codes.KEY_ESC, codes.KEY_CAPSLOCK), codes.KEY_POWER,
                           codes.KEY_BRIGHTNESSDOWN, codes.KEY_BRIGHTNESSUP]}
BUTTONS = {codes.EV_KEY: [codes.KEY_VOLUMEUP, codes.KEY_POWER]}


class Device:
    def __init__(self, capabilities):
        direct = [codes.INPUT_PROP_DIRECT] if codes.EV_ABS in capabilities else []
        self.uinput = evdev.UInput({**capabilities, codes.EV_MSC: [codes.MSC_SCAN]},
                                   name="test input", input_props=direct)
        self.application = self.uinput.device
        run("udevadm settle")

    def close(self):
        self.uinput.close()

    def send(self, *events):
        for event in events:
            self.uinput.write(*event)
        self.uinput.syn()

    def key(self, code, value):
        self.send((codes.EV_KEY, code, value))

    def finger(self, x, slot=0):
        """Puts a finger down, or moves it."""
        self.send((codes.EV_ABS, codes.ABS_MT_SLOT, slot),
                  (codes.EV_ABS, codes.ABS_MT_TRACKING_ID, slot + 1),
                  (codes.EV_ABS, codes.ABS_MT_POSITION_X, x), (codes.EV_ABS, codes.ABS_X, x),
                  (codes.EV_KEY, codes.BTN_TOUCH, 1))

    def lift(self, slot=0, last=True):
        self.send((codes.EV_ABS, codes.ABS_MT_SLOT, slot),
                  (codes.EV_ABS, codes.ABS_MT_TRACKING_ID, -1),
                  (codes.EV_KEY, codes.BTN_TOUCH, int(not last)))

    def seen(self):
        """What the application has been sent since the last call."""
        events = []
        with contextlib.suppress(BlockingIOError):
            while True:
                events += [(event.type, event.code, event.value)
                           for event in self.application.read() if event.type != codes.EV_SYN]
        return events

    def grabbed(self):
        """Found without a grab of our own, which could get in the service's way: the kernel drops
        what is written through any node but the grabber's."""
        self.seen()
        self.application.write(codes.EV_MSC, codes.MSC_SCAN, 1)
        self.application.write(codes.EV_SYN, codes.SYN_REPORT, 0)
        return not self.seen()

    def is_open_in(self, pid):
        links = []
        for link in Path(f"/proc/{pid}/fd").iterdir():
            with contextlib.suppress(FileNotFoundError):
                links.append(os.readlink(link))
        return any(link.startswith(self.application.path) for link in links)
