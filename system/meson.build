system_dependencies = [core, libsystemd, libudev, dependency('threads')]
system_library = static_library(
  'system',
  'config_copies.cpp',
  'connector_state.cpp',
  'device_tree.cpp',
  'drive_lines.cpp',
  'event_loop.cpp',
  'files.cpp',
  'firmware_reader.cpp',
  'gpio.cpp',
  'inventory.cpp',
  'log.cpp',
  'settings_loader.cpp',
  'state_file.cpp',
  'storage.cpp',
  'sysfs.cpp',
  'udev.cpp',
  'worker.cpp',
  dependencies: system_dependencies,
)
system = declare_dependency(link_with: system_library, dependencies: system_dependencies)
