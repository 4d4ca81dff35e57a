import os
import re
import subprocess
import time
from pathlib import Path

from common import edid, wait_until
from world import BUILD


def test_memory_and_descriptors_are_flat_after_100000_calls_with_hotplug(world, machine):
    machine.add_laptop(edid())
    second = machine.add_connector(edid("B156HW01-V5"), "LVDS-1")
    world.start()
    proc = Path("/proc", str(world.daemon.pid))

    def endure(calls):
        flood = world.spawn(BUILD / "tests/flood", calls, "mixed", stdout=subprocess.PIPE)
        deadline = time.monotonic() + 900
        while flood.poll() is None:
            assert time.monotonic() < deadline
            light = machine.add_backlight(second, "second", level=2)
            for status, panels in [("disconnected", 1), ("connected", 2)]:
                second.write("status", status)
                machine.card.announce()
                wait_until(lambda: len(world.panels()), panels)
            light.remove()
        # One call in sixteen is meant to be refused.
        assert int(flood.stdout.read()) == calls * 15 // 16
        time.sleep(0.5)
        kilobytes = int(re.search(r"RssAnon:\s+(\d+)", (proc / "status").read_text())[1])
        return kilobytes, len(os.listdir(proc / "fd"))

    warm_kb, warm_descriptors = endure(16_000)
    kb, descriptors = endure(100_000)
    print(f"{warm_kb} kB before, {kb} kB after")
    assert descriptors == warm_descriptors
    assert kb <= warm_kb * 1.15
