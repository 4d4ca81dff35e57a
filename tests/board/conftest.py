import pytest

import kiosk
import rig


@pytest.fixture(scope="session")
def first_boot():
    """What was seen from power-on until the newly installed package had lit the manual's kiosk."""
    rig.CONFIG.parent.mkdir(exist_ok=True)
    rig.CONFIG.write_text(kiosk.MANUAL_CONFIG)
    validated = rig.run("dpkg-deb -x /mnt/work/panelguard_*.deb /run/unpacked && "
                        "/run/unpacked/usr/bin/panelguardctl validate "
                        "--database /run/unpacked/usr/share/panelguard/panels")
    rig.install()
    kiosk.wait(lambda: kiosk.get("Powered"))
    with kiosk.video("kiosk") as connector:
        modes = (connector / "modes").read_text()
    return validated, rig.kernel_log(), kiosk.lines_log(), modes


@pytest.fixture(autouse=True)
def clean(first_boot):
    kiosk.reset()
    yield
    print(rig.run("journalctl -u panelguard -n 12 -o cat"))
