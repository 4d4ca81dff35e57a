daemon_sources += files(
  'gate_link.cpp',
  'gate_watch.cpp',
  'kernel_backlight.cpp',
  'sysfs_backlight.cpp',
  'uevent_watch.cpp',
)
