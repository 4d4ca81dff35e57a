core_sources += files(
  'connector_name.cpp',
  'text.cpp',
  'toml_table.cpp',
)
