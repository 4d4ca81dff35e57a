# Apart from the rest, so that only this file pays for spdlog's headers.
log_library = static_library(
  'log',
  'log.cpp',
  include_directories: root,
  dependencies: [fmt, libsystemd, spdlog],
)
log = declare_dependency(link_with: log_library)

options = declare_dependency(
  link_with: static_library('options', 'options.cpp', include_directories: root, dependencies: cli11),
)

system_dependencies = [log, core, libsystemd, libudev, dependency('threads')]
system_library = static_library(
  'system',
  'descriptor_store.cpp',
  'files.cpp',
  'config/config_copies.cpp',
  'config/settings_loader.cpp',
  'devices/connector_state.cpp',
  'devices/device_tree.cpp',
  'devices/firmware_reader.cpp',
  'devices/inventory.cpp',
  'devices/sysfs.cpp',
  'devices/udev.cpp',
  'lines/drive_lines.cpp',
  'lines/gpio.cpp',
  'loop/event_loop.cpp',
  'loop/worker.cpp',
  'storage/panel_storage.cpp',
  'storage/state_file.cpp',
  'storage/storage.cpp',
  dependencies: system_dependencies,
)
system = declare_dependency(link_with: system_library, dependencies: system_dependencies)
