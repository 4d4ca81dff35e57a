"""Named to run last, as it stops every service on the board."""

from pathlib import Path

import kiosk
import rig
from rig import run


def test_a_shutdown_that_goes_round_logind_leaves_the_panel_off():
    kiosk.start()
    kiosk.call("SetPower", "b", False)
    run("systemctl restart panelguard")
    assert kiosk.judged().lit(), "a mere restart must not leave it dark"
    kiosk.wait(lambda: kiosk.get("Powered"))
    kiosk.call("SetPower", "b", False)
    rig.clear_log()
    # As poweroff.target, less its last step.
    Path("/run/systemd/system/nearly-off.target").write_text(
        "[Unit]\nDefaultDependencies=no\nRequires=shutdown.target\nAfter=shutdown.target\n")
    run("systemctl daemon-reload && systemctl start nearly-off.target")
    assert (rig.unit("ActiveState"), rig.unit("Result")) == ("inactive", "success")
    assert not any(record.values[record.what == "pwm"] for record in kiosk.writes())
