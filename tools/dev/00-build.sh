# shellcheck shell=bash
# Sets up build folders.

# configure DIR OPTION...: quick to compile. Warnings are errors only in CI, because a newer
# compiler's new warnings should not stop a newcomer.
configure() {
  local directory=$1
  shift
  local options=(${CI:+-Dwerror=true} -Doptimization=1 -Ddebug=false "$@") again=()
  if [[ -f $directory/build.ninja ]]; then
    # Nothing to do if every option was given before.
    printf '%s\n' "${options[@]}" | grep -qvxFf <(cat "$directory/dev-options" 2>/dev/null) || return 0
    again=(--reconfigure)
  fi
  meson setup "${again[@]}" "$directory" "${options[@]}" >/dev/null || {
    tail -n 5 "$directory/meson-logs/meson-log.txt"
    return 1
  }
  printf '%s\n' "${options[@]}" >"$directory/dev-options"
}

configure_all() {
  need "${TEST_PACKAGES[@]}"
  configure "$@" -Dapplet=enabled -Dman=enabled -Dtests=enabled
}

configure_sanitized() {
  need "${TEST_PACKAGES[@]}" "${CLANG_PACKAGES[@]}"
  local directory=$1 flags="-gline-tables-only -fno-sanitize-recover=all $2"
  CXX="ccache clang++-16" configure_all "$directory" -Db_sanitize=address,undefined \
    -Db_lundef=false -Dcpp_args="$flags"
}
