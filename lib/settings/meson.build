core_sources += files(
  'config.cpp',
  'level_text.cpp',
  'saved_panels.cpp',
)
