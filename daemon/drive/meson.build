daemon_sources += files(
  'board_drive.cpp',
  'direct_backlight.cpp',
  'line_watch.cpp',
  'switch.cpp',
)
