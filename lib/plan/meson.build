core_sources += files(
  'audit.cpp',
  'mode_audit.cpp',
  'gate_plan.cpp',
  'owner_limits.cpp',
  'plan.cpp',
  'range.cpp',
  'rules.cpp',
  'status.cpp',
)
