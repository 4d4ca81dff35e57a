# shellcheck shell=bash
# What panelguard-auto adds.

TEST_PACKAGES+=(iio-sensor-proxy)

offer bench-light TABLE 'Ambient light, on a table of seconds and lux'
dev_bench_light() {
  configure_all build
  ninja -C build tests/light
  build/tests/light "$@"
}
