core_sources = []
subdir('base')
subdir('edid')
subdir('database')
subdir('settings')
subdir('hardware')
subdir('gate')
subdir('light')
subdir('plan')

core_library = static_library(
  'core',
  core_sources,
  include_directories: root,
  dependencies: [fmt, json, toml],
)
core = declare_dependency(link_with: core_library, include_directories: root, dependencies: fmt)
subdir('auto')
