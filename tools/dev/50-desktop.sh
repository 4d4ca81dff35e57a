# shellcheck shell=bash
# A real GNOME session in the x86 guest. Too slow for CI.

# The released daemon, which the tests measure today's against, with what it needs to run.
copy_released_daemon() {
  local source=build/desktop/released target=$1
  need git libspdlog-dev
  if [[ ! -x $source/build/panelguardd ]]; then
    rm -rf "$source"
    mkdir -p "$source"
    git archive "${RELEASES[0]}" | tar -x -C "$source"
    # Optimized, for a fair race.
    meson setup "$source/build" "$source" --prefix=/usr -Dunity=on -Dunity_size=32 -Ddebug=false \
      -Dauto_features=disabled >/dev/null
    ninja -C "$source/build" panelguardd
  fi
  mkdir -p "$target"
  cp -r "$source/build/panelguardd" "$source/panels" "$target/"
  cp "$(ldd "$target/panelguardd" | awk '/libspdlog/ {print $3}')" "$target/"
}

offer test-desktop '[PYTEST_ARGS]' 'The packages under GNOME, in QEMU'
dev_test_desktop() {
  local image=build/desktop
  need debian-archive-keyring
  dev_deb
  rm -rf "$image/work"
  mkdir -p "$image/work"
  cp build/deb/panelguard{,-applet}_*_amd64.deb "$image/work/"
  copy_released_daemon "$image/work/released"

  make_guest_image
  ln -sf ../guest/{initrd,kernel,vmlinuz} "$image/"
  debian_sources trixie | cat - build/guest/sources.list >"$image/sources.list"
  tests/desktop/make-image "$image" "$image/sources.list"
  # In what it takes for a virtual machine, GNOME never dims.
  GUEST_MEMORY_MB=3072 GUEST_KERNEL_OPTIONS=gnome.is_vm=0 \
    tests/guest/boot "$image" "$image/work" python3 -m pytest desktop -rP "$@"
}
