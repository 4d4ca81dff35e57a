core_sources += files(
  'dimmer.cpp',
  'direct_light.cpp',
  'kernel_light.cpp',
  'scale.cpp',
  'sequencer.cpp',
)
