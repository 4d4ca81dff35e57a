# shellcheck shell=bash
# The packages.

offer deb '' 'Packages, in build/deb'
dev_deb() {
  need "${BUILD_PACKAGES[@]}" "${APPLET_PACKAGES[@]}" build-essential debhelper lintian scdoc
  # From a copy, so that packaging leaves nothing in the source tree.
  local copy=build/deb-source/panelguard
  rm -rf build/deb build/deb-source
  mkdir -p "$copy" build/deb
  tar -c --exclude=./build --exclude=./.git . | tar -x -C "$copy"
  (
    cd "$copy"
    PATH=/usr/lib/ccache:/usr/bin:/bin CCACHE_DIR=$(ccache -k cache_dir) DEB_CXXFLAGS_STRIP=-g \
      DEB_BUILD_OPTIONS=noautodbgsym dpkg-buildpackage -b --no-sign --jobs=auto >../log 2>&1
  ) || {
    tail -n 40 build/deb-source/log
    return 1
  }
  mv build/deb-source/*.deb build/deb/
  rm -rf build/deb-source
  lintian --allow-root --fail-on error,warning build/deb/*.deb
  ls build/deb/*.deb
}

offer install '' "Build the daemon's package and install it"
dev_install() {
  dev_deb
  as_root apt-get install -y --reinstall ./build/deb/panelguard_*.deb
}
