"""Direct drive on a chip that rounds. The search itself has a property test."""

from common import wait_until
from laptops import put
from test_kiosk import lines  # noqa: F401

DEBUGFS = """0: platform/other.pwm, npwm: 1
 pwm-0   (fan                 ): requested
  requested configuration:  enabled, 1/2 ns, normal polarity
  actual configuration:     enabled, 1/2 ns, normal polarity

3: platform/2080000.pwm, npwm: 1
 pwm-0   (sysfs               ): requested
  requested configuration:  enabled, {}/1000000 ns, normal polarity
  actual configuration:     enabled, {}/1000000 ns, normal polarity
"""


def test_it_claims_only_what_the_kernel_shows(world, machine, lines):  # noqa: F811
    def answer():
        """Plays pwm-sl28cpld, which has 32 steps at 1 kHz."""
        requested = int(machine.pwm.read("pwm0/duty_cycle"))
        put(machine, "sys/kernel/debug/pwm", DEBUGFS.format(requested, requested // 31250 * 31250))
        return world.audit()["duty"]

    world.ctl("set", "0%")
    assert "as requested" in world.ctl("status")
    assert all("as requested" in world.audit()[check][1] for check in ["duty", "frequency"])
    wait_until(answer, ("pass", "level 500 reads from the chip as 6.2%, within 5 to 100%"))
    assert world.get("Duty") == 6.25
    assert "1000 Hz, read from the chip" in world.ctl("status")


def test_a_chip_that_cannot_be_kept_in_range_fails_the_audit(world, machine, lines):  # noqa: F811
    def answer():
        put(machine, "sys/kernel/debug/pwm", DEBUGFS.format(machine.pwm.read("pwm0/duty_cycle"), 1))
        return world.audit()["duty"][0]

    world.ctl("set", "0%")
    wait_until(answer, "fail")
    assert machine.pwm.read("pwm0/duty_cycle") == "50000"
    assert world.get("Enforcement")["duty"] == "audited"
