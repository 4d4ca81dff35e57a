"""The group panelguard. Its members are tried in the guest, where the package has made it."""

import sys

import pytest

from common import EDP, NAME
from world import ROOT

AS_NOBODY = f"""
import dbus, os, sys
if {ROOT}:
    os.setgroups([])
    os.setgid(65534)
    os.setuid(65534)
panel = dbus.Interface(dbus.SystemBus().get_object("{NAME}", "{EDP}"), "{NAME}.Panel")
for change in [lambda: panel.Step(1), lambda: panel.SetPower(False),
               lambda: panel.SetLimits("20", "")]:
    try:
        change()
    except dbus.DBusException as error:
        print(error.get_dbus_message())
"""


@pytest.mark.parametrize("polkit", [True, False])
def test_a_refusal_names_the_group_where_it_would_help(world, light, polkit):
    if polkit:
        world.start_polkit(allow=False)
    elif world.polkit:
        world.polkit.kill()
    brightness, power, limits = world.run(sys.executable, "-c", AS_NOBODY).splitlines()
    assert "usermod -aG panelguard" in brightness and "usermod -aG panelguard" in power
    assert "try sudo" in limits and "group" not in limits
