gmock = dependency('gmock_main', include_type: 'system', required: get_option('tests'))
rapidcheck = cpp.find_library('rapidcheck', required: get_option('tests'))
if not gmock.found() or not rapidcheck.found()
  subdir_done()
endif

unit_tests = executable(
  'unit_tests',
  'unit/amd_backlight_test.cpp',
  'unit/audit_test.cpp',
  'unit/auto_ambient_test.cpp',
  'unit/auto_calendar_test.cpp',
  'unit/auto_config_test.cpp',
  'unit/auto_idle_test.cpp',
  'unit/auto_input_test.cpp',
  'unit/auto_level_test.cpp',
  'unit/board_test.cpp',
  'unit/brightness_test.cpp',
  'unit/conditions_test.cpp',
  'unit/config_tree_test.cpp',
  'unit/controller_test.cpp',
  'unit/edid_test.cpp',
  'unit/fight_test.cpp',
  'unit/figure_doubt_test.cpp',
  'unit/files_test.cpp',
  'unit/floor_test.cpp',
  'unit/intel_backlight_test.cpp',
  'unit/gate_test.cpp',
  'unit/kernel_light_test.cpp',
  'unit/led_light_test.cpp',
  'unit/kernel_step_test.cpp',
  'unit/lamp_count_test.cpp',
  'unit/line_audit_test.cpp',
  'unit/match_test.cpp',
  'unit/storage_test.cpp',
  'unit/owner_level_test.cpp',
  'unit/stored_choices_test.cpp',
  'unit/mode_audit_test.cpp',
  'unit/pad_test.cpp',
  'unit/plan_test.cpp',
  'unit/pwm_trim_test.cpp',
  'unit/recording_test.cpp',
  'unit/screens_test.cpp',
  'unit/sequence_test.cpp',
  'unit/support.cpp',
  'unit/support_test.cpp',
  'unit/typed_values_test.cpp',
  auto_loader_source,
  'unit/words_test.cpp',
  cpp_args: '-DSOURCE_DIR="@0@"'.format(meson.project_source_root()),
  dependencies: [automation, system, words, gmock, rapidcheck],
  override_options: ['optimization=0'],
)
test('unit', unit_tests, timeout: 300)

executable('flood', 'bench/flood.cpp', include_directories: root, dependencies: libsystemd)
executable('light', 'bench/light.cpp', dependencies: automation)
executable('poll_loop', 'bench/poll_loop.cpp')
shared_module('move_journal', 'bench/move_journal.cpp', override_options: ['b_sanitize=none'])
shared_module('stall_fsync', 'bench/stall_fsync.cpp', override_options: ['b_sanitize=none'])
subdir('fuzz')
