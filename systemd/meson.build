unit_dir = get_option('unit_dir')

foreach unit : [
  'panelguard.service',
  'panelguard-gate.service',
  'panelguard-gate-clean.service',
  'panelguard-metrics.service',
]
  configure_file(
    input: unit + '.in',
    output: unit,
    configuration: {
      'bindir': prefix / get_option('bindir'),
      'libexecdir': prefix / get_option('libexecdir'),
    },
    install_dir: unit_dir,
  )
endforeach

configure_file(
  input: 'panelguard-gate.sleep.in',
  output: 'panelguard-gate',
  configuration: {'libexecdir': prefix / get_option('libexecdir')},
  install_dir: unit_dir + '-sleep',
  install_mode: 'rwxr-xr-x',
)

install_data('panelguard-gate.socket', 'panelguard-metrics.timer', install_dir: unit_dir)
install_data('before-panelguard.conf', install_dir: unit_dir / 'systemd-backlight@.service.d')
