# The few shared files are named here. Linking the libraries would bring their parsers into a
# program that has CAP_SYS_ADMIN.
gate_sources = files(
  'bell.cpp',
  'gate.cpp',
  'gate_file.cpp',
  'main.cpp',
  'mounts.cpp',
  '../gate_protocol.cpp',
  '../../lib/base/text.cpp',
  '../../lib/gate/mount_table.cpp',
  '../../lib/gate/sysfs_number.cpp',
  '../../lib/gate/gate_scale.cpp',
  '../../system/loop/event_loop.cpp',
  '../../system/files.cpp',
  '../../system/devices/sysfs.cpp',
)
