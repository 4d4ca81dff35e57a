daemon_sources += files(
  'gate_alarm.cpp',
  'gate_link.cpp',
  'kernel_attachment.cpp',
  'sysfs_backlight.cpp',
  'uevent_watch.cpp',
  'write_watch.cpp',
)
