"""Judges the kernel's log of a directly driven panel's lines against its datasheet."""

from collections import Counter, namedtuple

# Typed in from the datasheets, so that a slip in the database cannot hide here too.
Sheet = namedtuple("Sheet", "panel min_hz max_hz low_duty_below_hz off_ms to_light_ms to_off_ms")
EDP_PANEL = Sheet("B140XTT01.1", 200, 10000, 1000, 500, 250, 10)
LVDS_PANEL = Sheet("B156HW01-V5", 100, 20000, 0, 400, 200, 200)
BETWEEN_LINES_MS = 10

SHORT_OFF, OUT_OF_ORDER, OUT_OF_RANGE = "short power-off", "step out of order", "lit out of range"
STRAY = "stray"  # The one writer that may break the rules.


class Judge:
    """Takes records of "supply", "pwm" and "enable", and of "look" where the daemon reads them.

    Linux has no way to read and write in one step. So a write of the daemon's has crossed a stray
    one if the daemon has not looked in between, and its faults are kept apart.
    """

    def __init__(self, sheet, inverted=False, supplied=False):
        self.sheet, self.inverted = sheet, inverted
        self.on = dict(supply=supplied, pwm=False, enable=False)
        self.since = dict.fromkeys(self.on, float("-inf"))
        self.pwm = None
        self.unseen_stray = False
        self.offs, self.writes = Counter(), Counter()
        self.faults, self.crossed = [], []

    def lit(self):
        return all(self.on.values())

    def replay(self, records):
        for record in records:
            if record.what == "look":
                self.unseen_stray = False
                continue
            self.writes[record.writer] += 1
            faults = [(fault, record) for fault in self.take(record)]
            if record.writer != STRAY:
                (self.crossed if self.unseen_stray else self.faults).extend(faults)
            self.unseen_stray = record.writer == STRAY
        return self

    def take(self, record):
        value = bool(record.values[0])
        if record.what == "pwm":
            self.pwm = record.values
            value = bool(record.values[1] and record.values[2])
        if value != self.on[record.what]:
            yield from self.check_step(record, value)
            self.on[record.what], self.since[record.what] = value, record.ms
            self.offs[record.what] += not value and record.writer != STRAY
        if self.lit() and not self.in_range():
            yield OUT_OF_RANGE

    def check_step(self, record, value):
        def steady(line, on, ms=0):
            return self.on[line] == on and record.ms - self.since[line] >= ms

        sheet = self.sheet
        supplied = steady("supply", True, sheet.to_light_ms)
        in_order = {
            ("supply", True): steady("pwm", False) and steady("enable", False),
            ("pwm", True): supplied and steady("enable", False),
            ("enable", True): supplied and steady("pwm", True, BETWEEN_LINES_MS),
            ("enable", False): True,
            ("pwm", False): steady("enable", False, BETWEEN_LINES_MS),
            ("supply", False): steady("pwm", False, sheet.to_off_ms) and steady("enable", False),
        }
        if not in_order[record.what, value]:
            yield OUT_OF_ORDER
        if (record.what, value) == ("supply", True) and not steady("supply", False, sheet.off_ms):
            yield SHORT_OFF

    def in_range(self):
        period, duty, _, polarity = self.pwm
        least_percent = 1 if 1e9 / period < self.sheet.low_duty_below_hz else 5
        return (self.sheet.min_hz <= 1e9 / period <= self.sheet.max_hz
                and least_percent * period <= 100 * duty <= 100 * period
                and polarity == self.inverted)
