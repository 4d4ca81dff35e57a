"""Builds Intel's and AMD's video tables from figures.

As a program, it writes the fuzzers' seeds: video_tables.py CORPUS_DIR
"""

import struct
import sys
from pathlib import Path

CHILD_TYPES = {"eDP": 0x1806, "LVDS": 0x1022, "DSI": 0x1400, None: 0x60d2}
FREQUENCY_AT = {(1, 9): 64, (1, 11): 40, (1, 12): 40, (2, 1): 32, (2, 2): 32}


def filled(size, *fields):
    """`size` zero bytes, with each (offset, format, values...) packed into them."""
    data = bytearray(size)
    for at, layout, *values in fields:
        struct.pack_into("<" + layout, data, at, *values)
    return bytes(data)


def vbt(hz=200, minimum=6, off_ms=500, method=2, panel="eDP", version=251, precision=8,
        panel_type=2, edid_id=None, pointers=False, second_type=0):
    """The figures go in the set `panel_type`, and the other fifteen get 1234 Hz, 33 and 100 ms.

    With `edid_id`, ten bytes of an EDID, the table names no set and that one carries the id.
    """
    backlight, delays = [(0, "B", 6)], []
    for p in range(16):
        its_hz, its_minimum, its_ms = (hz, minimum, off_ms) if p == panel_type else (1234, 33, 100)
        scale = 255 if precision == 16 else 1
        obsolete = its_minimum if version < 234 else 99
        backlight += [(1 + 6 * p, "BHB", 2, its_hz, obsolete), (113 + p, "B", method),
                      (129 + 4 * p, "H", 255 * scale), (193 + 4 * p, "H", its_minimum * scale),
                      (257 + p, "B", precision)]
        delays.append((10 * p, "5H", 2000, 10, 2000, 500, round(its_ms * 10)))
    # Sets are 74 bytes long in the oldest tables, which only the pointers tell.
    stride = 74 if pointers else 66
    id_at = [stride * p + stride - 10 for p in range(16)]
    blocks = [
        (42, filled(16 * stride, (id_at[panel_type], "10s", edid_id or b""))),
        (53, filled(12, (0, "BI", 3, 12))),
        (2, filled(5 + 39, (4, "BHH", 39, 8, CHILD_TYPES[panel]))),
        (27, filled(160, *delays)),
        (40, filled(24, (0, "BB", 255 if edid_id else panel_type, second_type))),
        (43, filled(305, *backlight)[:305 if version >= 234 else 129 if version >= 191 else 113])]
    if pointers:
        blocks.append((41, filled(148, *((7 + 9 * p, "HB", 25 + id_at[p], 10) for p in range(16)))))
    body = b"".join(struct.pack("<BH", number, 0 if number == 53 else len(data)) + data
                    for number, data in blocks)
    body += struct.pack("<BH", 58, 5) + bytes(4)  # It overruns by a byte, as most real ones do.
    bdb = struct.pack("<16sHHH", b"BIOS_DATA_BLOCK ", version, 22, 22 + len(body)) + body
    return filled(48, (0, "20sHHH", b"$VBT", 100, 48, 48 + len(bdb)), (28, "I", 48)) + bdb


def atom_image(hz=200, revision=(2, 2)):
    """With no revision it is a discrete GPU's, which has no integrated system info."""
    header, tables, info = 0x80, 0x100, 0x180
    fields = [(0, "2s", b"\x55\xaa"), (0x48, "H", header), (header + 4, "4s", b"ATOM"),
              (header + 32, "H", tables), (tables, "H", 74)]
    if revision:
        fields += [(tables + 64, "H", info), (info, "HBB", 128, *revision),
                   (info + FREQUENCY_AT.get(revision, 32), "H", hz)]
    return filled(512, *fields)


def vfct(*images):
    """Each image is a PCI bus, a device id and an atom_image()."""
    body = b"".join(struct.pack("<IIIHH8xI", bus, 0, 0, 0x1002, device_id, len(image)) + image
                    for bus, device_id, image in [*images, (0, 0, b"")])
    return filled(76, (0, "4sI", b"VFCT", 76 + len(body)), (52, "I", 76)) + body


def write_seeds(corpus):
    panel_id = bytes(range(1, 11))
    seeds = {
        "vbt": [vbt(), vbt(version=165, panel="LVDS"), vbt(version=234, precision=16),
                vbt(edid_id=panel_id) + bytes(8) + panel_id,
                vbt(edid_id=panel_id, pointers=True) + bytes(8) + panel_id],
        "vfct": [atom_image(), vfct((3, 0x73ef, atom_image(revision=None)),
                                    (4, 0x1681, atom_image(revision=(1, 9))))]}
    for target, tables in seeds.items():
        for number, table in enumerate(tables):
            Path(corpus, target, f"seed{number}").write_bytes(table)


if __name__ == "__main__":
    write_seeds(sys.argv[1])
