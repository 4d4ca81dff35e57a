core_sources += files(
  'dimmer.cpp',
  'gated_light.cpp',
  'temporary.cpp',
  'direct/direct_light.cpp',
  'direct/pad.cpp',
  'direct/sequencer.cpp',
  'kernel/correction_pace.cpp',
  'kernel/kernel_light.cpp',
  'kernel/kernel_step.cpp',
  'level/scale.cpp',
)
