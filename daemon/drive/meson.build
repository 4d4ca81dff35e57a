daemon_sources += files(
  'sysfs_drive.cpp',
)
