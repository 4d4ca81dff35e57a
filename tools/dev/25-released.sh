# shellcheck shell=bash
# The promises made to users of a released version.

RELEASED_COMMIT=a5dd6f4

offer test-released '[PYTEST_ARGS]' "The released version's tests and files, against today's programs"
dev_test_released() {
  local release=build/released
  need git libspdlog-dev
  need_prometheus
  configure_all build
  ninja -C build
  if [[ ! -x $release/build/panelguardd || ! -x $release/build/panelguardctl ]]; then
    rm -rf "$release"
    mkdir -p "$release"
    git archive "$RELEASED_COMMIT" | tar -x -C "$release"
    meson setup "$release/build" "$release" -Dunity=on -Dunity_size=32 -Doptimization=0 \
      -Ddebug=false -Dauto_features=disabled >/dev/null
    ninja -C "$release/build" panelguardd panelguardctl
  fi
  cp tests/released/test_upgrade.py "$release/tests/integration/"
  # These tests compare the product with what is installed beside it, so they get today's.
  cp dbus/org.panelguard1.conf "$release/dbus/"
  cp docs/man/panelguardctl.1.scd "$release/docs/man/"
  cp clients/ctl/completion.bash "$release/clients/ctl/"

  local left_out
  mapfile -t left_out < <(sed -E '/^(#|$)/d; s/^/--deselect=/' tests/released/left-out.txt)
  PANELGUARD_BUILD=$PWD/build PANELGUARD_RELEASE_BUILD=$PWD/$release/build \
    umockdev-wrapper /usr/bin/python3 -B -m pytest "$release/tests/integration" \
    -n "${TEST_JOBS:-3}" "${left_out[@]}" "$@"
}
