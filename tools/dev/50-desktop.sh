# shellcheck shell=bash
# Real desktops in the x86 guest, each on the Debian that has it. Too slow for CI.

declare -A DESKTOP_RELEASES=([gnome48]=trixie [gnome50]=testing [plasma6]=testing)
declare -A DESKTOP_PACKAGES=(
  [gnome48]='gnome-shell gnome-session gnome-settings-daemon gnome-shell-extension-appindicator
    libglib2.0-bin librsvg2-common python3-dbusmock python3-pil'
  [gnome50]='gnome-shell libglib2.0-bin'
  [plasma6]='kwin-wayland plasma-workspace powerdevil kglobalacceld upower')

# Runs in that desktop's Debian.
dev_boot_desktop() {
  local desktop=$1 work=build/desktop/$1 packages
  dev_deb
  rm -rf "$work"
  mkdir -p "$work"
  cp build/deb/panelguard{,-applet}_*_amd64.deb "$work/"
  make_guest_kernel
  read -ra packages < <(xargs <<<"${DESKTOP_PACKAGES[$desktop]} $(libraries_of "$work"/*.deb)")
  make_guest_image "$work.img" 3G dbus-user-session fonts-dejavu-core libgl1-mesa-dri "${packages[@]}"
  # In what it takes for a virtual machine, GNOME never dims.
  GUEST_MEMORY_MB=3072 GUEST_KERNEL_OPTIONS=gnome.is_vm=0 \
    tests/guest/boot build/guest "$work.img" "$work" env "DESKTOP=$desktop" \
    python3 -m pytest "desktop/test_"{keys,"$desktop"}.py -rA "${@:2}"
}

offer test-desktop '[DESKTOP [PYTEST_ARGS]]' 'The packages under gnome48, gnome50 or plasma6, or each'
dev_test_desktop() {
  local desktop status=0
  if (($# == 0)); then
    for desktop in "${!DESKTOP_RELEASES[@]}"; do ./dev test-desktop "$desktop" || status=1; done
    return "$status"
  fi
  if [[ ! -v DESKTOP_RELEASES[$1] ]]; then
    echo "There is no desktop '$1': name one of ${!DESKTOP_RELEASES[*]}." >&2
    return 2
  fi
  dev_in "${DESKTOP_RELEASES[$1]}" boot-desktop "$@"
}
