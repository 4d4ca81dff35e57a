# The few shared files are named here. Linking the libraries would bring their parsers into a
# program that has CAP_SYS_ADMIN.
gate_sources = files(
  'covered_attribute.cpp',
  'fuse_connection.cpp',
  'gate.cpp',
  'gate_file.cpp',
  'main.cpp',
  'modify_events.cpp',
  'mounts.cpp',
  'sandboxes.cpp',
  'server.cpp',
  'stand_in.cpp',
  '../gate_protocol.cpp',
  '../../lib/base/text.cpp',
  '../../lib/gate/gate_scale.cpp',
  '../../lib/gate/mount_table.cpp',
  '../../lib/gate/sysfs_number.cpp',
  '../../system/descriptor_store.cpp',
  '../../system/devices/sysfs.cpp',
  '../../system/files.cpp',
  '../../system/loop/event_loop.cpp',
  '../../system/loop/worker.cpp',
)
