core_sources += files(
  'backlight_choice.cpp',
  'driver.cpp',
  'duty_curve.cpp',
)
