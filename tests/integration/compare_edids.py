"""Compares panelguardctl with edid-decode on a collection of EDIDs.

Usage: compare_edids.py PANELGUARDCTL TABLE
TABLE has a header line, and then a name, a tab and hex on each line.
"""

import collections
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path


def decode(file):
    text = subprocess.run(["edid-decode", file], capture_output=True).stdout.decode("latin-1")
    timing = re.search(r"DTD *\d*: +(\d+)x(\d+).*? ([\d.]+) MHz", text)
    width, height, mhz = timing.groups() if timing else (0, 0, 0)
    return dict(vendor=re.search(r"Manufacturer: (\S+)", text)[1],
                product=int(re.search(r"Model: (\d+)", text)[1]),
                width=int(width), height=int(height), pixel_clock_khz=round(float(mhz) * 1000))


def disagreements(results):
    pairs = [(result, decode(result["file"])) for result in results]
    return [(ours, theirs) for ours, theirs in pairs if {**ours, **theirs} != ours]


def count_brightness_tables(rows, results):
    """By whether a descriptor starts as such a table does, and whether a table was read."""
    def starts(data):
        return any(data[2 * at:].startswith("0000000200") for at in (54, 72, 90, 108))
    return collections.Counter((starts(data), result["maker_lowest_percent"] is not None)
                               for (_, data), result in zip(rows, results))


def main(program, table):
    rows = [line.split("\t") for line in Path(table).read_text().splitlines()[1:]]
    with tempfile.TemporaryDirectory() as directory:
        files = [Path(directory, str(number)) for number in range(len(rows))]
        for file, (_, data) in zip(files, rows):
            file.write_bytes(bytes.fromhex(data))
        output = subprocess.run([program, "identify", "--json", *files], stdout=subprocess.PIPE)
        results = [json.loads(line) for line in output.stdout.splitlines()]
        wrong = disagreements(results)
    for (name, _), result in zip(rows, results, strict=True):
        if result.get("origin") == "datasheet" and result["match"] != "family":
            print(name, result["match"], result["model"])
    print(dict(collections.Counter(f"{r.get('match')} {r.get('origin')}".strip() for r in results)))
    tables = count_brightness_tables(rows, results)
    print(f"brightness tables: {tables[True, True]} read, {tables[True, False]} refused, "
          f"{tables[False, True]} read where there is none")
    print(*wrong, f"{len(results)} read, {len(wrong)} disagree with edid-decode", sep="\n")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
