core_sources += files(
  'edid.cpp',
  'edid_dump.cpp',
)
