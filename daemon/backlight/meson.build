daemon_sources += files(
  'kernel_attachment.cpp',
  'sysfs_backlight.cpp',
  'write_watch.cpp',
)
