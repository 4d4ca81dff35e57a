core_sources += files(
  'audit.cpp',
  'calibration.cpp',
  'drive_caveats.cpp',
  'floor_duty.cpp',
  'mode_audit.cpp',
  'gate_plan.cpp',
  'owner_limits.cpp',
  'plan.cpp',
  'range.cpp',
  'rules.cpp',
  'status.cpp',
)
