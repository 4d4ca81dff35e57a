system_library = static_library(
  'system',
  'config_copies.cpp',
  'device_tree.cpp',
  'files.cpp',
  'inventory.cpp',
  'settings_loader.cpp',
  'state_file.cpp',
  'storage.cpp',
  'sysfs.cpp',
  dependencies: [core, libudev],
)
system = declare_dependency(link_with: system_library, dependencies: [core, libudev])
