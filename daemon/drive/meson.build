daemon_sources += files(
  'direct_attachment.cpp',
  'sysfs_drive.cpp',
)
