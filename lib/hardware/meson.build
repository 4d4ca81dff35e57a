core_sources += files(
  'amd_backlight.cpp',
  'backlight_choice.cpp',
  'devices.cpp',
  'driver.cpp',
  'duty_curve.cpp',
  'intel_backlight.cpp',
  'vbt.cpp',
  'vfct.cpp',
)
