# shellcheck shell=bash
# The demo.

offer demo '[--shell | --applet]' 'Run the daemon against simulated laptops'
dev_demo() {
  local programs=(panelguardd panelguardctl) options=()
  need "${BUILD_PACKAGES[@]}" "${DEMO_PACKAGES[@]}"
  if [[ ${1-} == --applet ]]; then
    need "${APPLET_PACKAGES[@]}"
    programs+=(panelguard-applet)
    options+=(-Dapplet=enabled)
  fi
  configure build "${options[@]}"
  ninja -C build "${programs[@]}"
  PANELGUARD_BUILD=$PWD/build umockdev-wrapper /usr/bin/python3 -B tests/integration/demo.py "$@"
}
