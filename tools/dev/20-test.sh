# shellcheck shell=bash
# The tests that need no guest.

run_tests() {
  local directory=$1
  shift
  need_prometheus
  ninja -C "$directory"
  "$directory/tests/unit_tests" --gtest_brief=1
  PANELGUARD_BUILD=$PWD/$directory umockdev-wrapper /usr/bin/python3 -B -m pytest \
    tests/integration -n "${TEST_JOBS:-3}" "$@"
}

offer test '[PYTEST_ARGS]' 'Unit and integration tests'
dev_test() {
  configure_all "${BUILD_DIR:-build}"
  run_tests "${BUILD_DIR:-build}" "$@"
}

offer test-sanitize '[PYTEST_ARGS]' 'The same, under ASan and UBSan'
dev_test_sanitize() {
  configure_sanitized build/sanitize ''
  run_tests build/sanitize "$@"
}

offer test-debian13 '' 'The same, against sdbus-c++ 2.x (needs root)'
dev_test_debian13() {
  need ccache mmdebstrap debian-archive-keyring
  need_prometheus
  local root=build/debian13/root cache
  cache=$(ccache -k cache_dir)
  mkdir -p "$cache"
  if [[ ! -f $root.done ]]; then
    as_root rm -rf "$root"
    mkdir -p build/debian13
    debian_sources trixie | as_root mmdebstrap --quiet --variant=apt \
      --include="${TEST_PACKAGES[*]}" trixie "$root" -
    touch "$root.done"
  fi
  # The mounts belong to a namespace of their own, and go with it.
  # shellcheck disable=SC2016 # The inner shell expands these.
  as_root unshare --mount sh -ec '
    mkdir -p "$1/src" "$1/cache"
    mount --bind . "$1/src"
    mount --bind "$2" "$1/cache"
    for directory in dev proc sys; do mount --rbind "/$directory" "$1/$directory"; done
    exec chroot "$1" env -i PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 HOME=/root CCACHE_DIR=/cache \
      BUILD_DIR=build/debian13/build /src/dev test' sh "$root" "$cache"
}

offer fuzz '[SECONDS [TARGET]...]' 'Each fuzzer, for 600 seconds by default'
dev_fuzz() {
  configure_sanitized build/fuzz -fsanitize=fuzzer-no-link
  ninja -C build/fuzz fuzzers
  tests/fuzz/run build/fuzz "${1:-600}" "${@:2}"
}
