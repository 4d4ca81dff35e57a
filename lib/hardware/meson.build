core_sources += files(
  'backlight_choice.cpp',
  'devices.cpp',
  'driver.cpp',
  'duty_curve.cpp',
  'vbt.cpp',
  'vfct.cpp',
)
