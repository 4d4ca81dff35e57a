# The few shared files are named here. Linking the libraries would bring their parsers into a
# program that has CAP_SYS_ADMIN.
gate_sources = files(
  'bell.cpp',
  'gate.cpp',
  'gate_file.cpp',
  'main.cpp',
  'mounts.cpp',
  'protocol.cpp',
  '../../lib/base/text.cpp',
  '../../lib/hardware/mount_table.cpp',
  '../../lib/hardware/sysfs_number.cpp',
  '../../lib/light/gate_scale.cpp',
  '../../system/loop/event_loop.cpp',
  '../../system/files.cpp',
  '../../system/devices/sysfs.cpp',
)
daemon_sources += files('protocol.cpp')
