# shellcheck shell=bash
# The x86 guest.

GUEST_PACKAGES=(busybox-static cpio e2fsprogs fakeroot kmod make mmdebstrap qemu-system-x86 uidmap)

make_guest_image() {
  local release
  mkdir -p build/guest
  debian_sources bookworm >build/guest/sources.list
  release=$(tests/guest/newest-kernel 6.1 amd64)
  need "${GUEST_PACKAGES[@]}" "linux-headers-$release"
  tests/guest/make-image build/guest build/guest/sources.list "$release"
}

# Runs a command in the guest, with the package and the test tools in /mnt/work.
in_guest() {
  dev_deb
  configure_all build
  ninja -C build tests/flood tests/poll_loop tests/libstall_fsync.so
  rm -rf build/guest/work
  mkdir -p build/guest/work
  cp build/deb/*_amd64.deb build/tests/{flood,poll_loop,libstall_fsync.so} build/guest/work/
  make_guest_image
  tests/guest/boot build/guest build/guest/work "$@"
}

offer test-guest '[PYTEST_ARGS]' 'The package on a real kernel, in QEMU'
dev_test_guest() { in_guest python3 -m pytest guest "$@"; }

offer bench '[PART]...' 'The figures in docs/performance.md'
dev_bench() { in_guest python3 bench/bench.py "$@"; }
