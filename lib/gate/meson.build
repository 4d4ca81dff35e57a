core_sources += files('gate_scale.cpp', 'mount_table.cpp', 'sysfs_number.cpp', 'use_count.cpp')
