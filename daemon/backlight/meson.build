daemon_sources += files(
  'sysfs_backlight.cpp',
  'write_watch.cpp',
)
