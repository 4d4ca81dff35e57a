core_sources += files(
  'direct/direct_light.cpp',
  'direct/pad.cpp',
  'direct/pwm_trim.cpp',
  'direct/real_pulse.cpp',
  'direct/sequencer.cpp',
  'kernel/fight.cpp',
  'kernel/kernel_light.cpp',
  'kernel/kernel_step.cpp',
  'level/controller.cpp',
  'level/scale.cpp',
)
