# Apart from the rest, so that only this file pays for spdlog's headers.
log_library = static_library(
  'log',
  'log.cpp',
  include_directories: root,
  dependencies: [fmt, libsystemd, spdlog],
)
log = declare_dependency(link_with: log_library)

system_dependencies = [log, core, libsystemd, libudev, dependency('threads')]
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
  'settings_loader.cpp',
  'state_file.cpp',
  'storage.cpp',
  'sysfs.cpp',
  'udev.cpp',
  'worker.cpp',
  dependencies: system_dependencies,
)
system = declare_dependency(link_with: system_library, dependencies: system_dependencies)
