core_sources += files(
  'audit.cpp',
  'drive_caveats.cpp',
  'mode_audit.cpp',
  'gate_plan.cpp',
  'owner_limits.cpp',
  'plan.cpp',
  'range.cpp',
  'rules.cpp',
  'status.cpp',
)
