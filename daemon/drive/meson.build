daemon_sources += files(
  'board_drive.cpp',
  'direct_attachment.cpp',
  'line_watch.cpp',
  'switch.cpp',
  'system_state.cpp',
)
