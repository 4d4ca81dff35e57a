core_sources += files(
  'config.cpp',
  'drive_config.cpp',
  'level_text.cpp',
  'saved_panels.cpp',
)
