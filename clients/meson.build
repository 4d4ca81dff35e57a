ctl_sources = files(
  'ctl/ambient.cpp',
  'ctl/audit.cpp',
  'ctl/automation.cpp',
  'ctl/backlight.cpp',
  'ctl/brightness.cpp',
  'ctl/calibrate.cpp',
  'ctl/client.cpp',
  'ctl/command_line.cpp',
  'ctl/firmware.cpp',
  'ctl/gate.cpp',
  'ctl/identify.cpp',
  'ctl/inhibit.cpp',
  'ctl/keyboard.cpp',
  'ctl/level_trial.cpp',
  'ctl/limit.cpp',
  'ctl/local.cpp',
  'ctl/main.cpp',
  'ctl/metrics.cpp',
  'ctl/panel_text.cpp',
  'ctl/power.cpp',
  'ctl/reload.cpp',
  'ctl/report.cpp',
  'ctl/sleep.cpp',
  'ctl/spec.cpp',
  'ctl/status.cpp',
  'ctl/validate.cpp',
  'ctl/watch.cpp',
)

install_data(
  'ctl/completion.bash',
  rename: 'panelguardctl',
  install_dir: datadir / 'bash-completion/completions',
)

subdir('auto')

gtkmm = dependency('gtkmm-4.0', include_type: 'system', required: get_option('applet'))
applet_sources = files(
  'applet/daemon_client.cpp',
  'applet/main.cpp',
  'applet/panel_card.cpp',
  'applet/panel_words.cpp',
  'applet/tray.cpp',
  'applet/tray_host.cpp',
  'applet/tray_menu.cpp',
  'applet/window.cpp',
)
if gtkmm.found()
  install_data('applet/org.panelguard1.Applet.desktop', install_dir: datadir / 'applications')
  install_data(
    'applet/org.panelguard1.Applet.svg',
    install_dir: datadir / 'icons/hicolor/scalable/apps',
  )
endif
