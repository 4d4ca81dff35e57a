"""Compares panelguardctl with intel_vbt_decode (intel-gpu-tools) on a collection of VBTs.

Usage: compare_video_tables.py PANELGUARDCTL FILE...
"""

import collections
import json
import re
import subprocess
import sys


def decode(file, version):
    """The figures that intel_vbt_decode is a fair judge of."""
    text = subprocess.run(["intel_vbt_decode", "--file", file],
                          capture_output=True).stdout.decode("latin-1")
    patterns = dict(pwm_hz=(r"PWM freq: (\d+)", 1), off_ms=(r"Power Sequence:.* T12 (\d+)", 0.1))
    if version < 234:  # From then on it prints a minimum that the driver no longer uses.
        patterns["min_duty_percent"] = (r"Minimum brightness: (\d+)", 100 / 255)
    return {key: int(found[1]) * unit for key, (pattern, unit) in patterns.items()
            if (found := re.search(pattern, text))}


def main(program, *files):
    output = subprocess.run([program, "firmware", "--json", *files], stdout=subprocess.PIPE).stdout
    compared, wrong = collections.Counter(), []
    for ours in map(json.loads, output.splitlines()):
        if ours.get("pwm_hz") is None:
            print(f"{ours['file']}: {ours.get('error') or ours['note']}")
            continue
        for key, theirs in decode(ours["file"], int(ours["version"])).items():
            compared[key] += 1
            if abs((ours[key] or 0) - theirs) > 0.001:
                wrong.append(f"{ours['file']}: {key} is {ours[key]}, not {theirs}")
    print(*wrong, f"compared {dict(compared)}; {len(wrong)} disagree", sep="\n")
    return 1 if wrong or not compared else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
