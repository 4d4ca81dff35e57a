daemon_sources += files(
  'gate_alarm.cpp',
  'gate_link.cpp',
  'kernel_backlight.cpp',
  'sysfs_backlight.cpp',
  'uevent_watch.cpp',
)
