core_sources += files(
  'correction_pace.cpp',
  'dimmer.cpp',
  'direct_light.cpp',
  'gate_scale.cpp',
  'gated_light.cpp',
  'kernel_light.cpp',
  'kernel_step.cpp',
  'pad.cpp',
  'scale.cpp',
  'sequencer.cpp',
  'temporary.cpp',
)
