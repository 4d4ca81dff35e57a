# shellcheck shell=bash
# The tests that need no guest.

run_tests() {
  local directory=$1
  shift
  # As with the compiler, a newer Python's warnings should not stop a newcomer.
  [[ -n ${CI-} ]] || set -- -W default::DeprecationWarning "$@"
  need_prometheus
  ninja -C "$directory"
  "$directory/tests/unit_tests" --gtest_brief=1
  PANELGUARD_BUILD=$PWD/$directory umockdev-wrapper /usr/bin/python3 -B -m pytest \
    tests/integration -n "${TEST_JOBS:-3}" "$@"
}

offer test '[PYTEST_ARGS]' 'Unit and integration tests'
dev_test() {
  configure_all build
  run_tests build "$@"
}

offer test-sanitize '[PYTEST_ARGS]' 'The same, under ASan and UBSan'
dev_test_sanitize() {
  configure_sanitized build/sanitize ''
  run_tests build/sanitize "$@"
}

offer test-debian13 '[PYTEST_ARGS]' 'The same, against sdbus-c++ 2.x (needs root)'
dev_test_debian13() { dev_in trixie test "$@"; }

offer fuzz '[SECONDS [TARGET]...]' 'Each fuzzer, for 600 seconds by default'
dev_fuzz() {
  configure_sanitized build/fuzz -fsanitize=fuzzer-no-link
  ninja -C build/fuzz fuzzers
  tests/fuzz/run build/fuzz "${1:-600}" "${@:2}"
}
