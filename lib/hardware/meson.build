core_sources += files(
  'amd_backlight.cpp',
  'backlight_choice.cpp',
  'devices.cpp',
  'driver.cpp',
  'duty_curve.cpp',
  'intel_backlight.cpp',
  'no_panel_advice.cpp',
  'panel_nodes.cpp',
  'screens.cpp',
  'survey.cpp',
  'vbt.cpp',
  'vfct.cpp',
)
