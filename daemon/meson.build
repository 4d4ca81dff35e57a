# What needs no event loop. panelguardctl uses it too, so that the two cannot disagree.
system_library = static_library(
  'system',
  'system/config_copies.cpp',
  'system/device_tree.cpp',
  'system/files.cpp',
  'system/inventory.cpp',
  'system/memory.cpp',
  'system/record_file.cpp',
  'system/settings_loader.cpp',
  'system/sysfs.cpp',
  dependencies: [core, libudev],
)
system = declare_dependency(link_with: system_library, dependencies: [core, libudev])

daemon_sources = files(
  'bus/authority.cpp',
  'bus/link.cpp',
  'bus/logind.cpp',
  'bus/manager_object.cpp',
  'bus/panel_object.cpp',
  'bus/pump.cpp',
  'bus/session.cpp',
  'event_loop.cpp',
  'hotplug_monitor.cpp',
  'main.cpp',
  'panel.cpp',
  'panel_log.cpp',
  'probes.cpp',
  'resume_watch.cpp',
  'service.cpp',
  'sysfs_backlight.cpp',
  'sysfs_drive.cpp',
  'write_watch.cpp',
)
