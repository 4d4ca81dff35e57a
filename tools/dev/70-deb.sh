# shellcheck shell=bash
# The packages.

# in_cross_root ARCH COMMAND...: runs in /src, in a Debian 12 that can build for ARCH. A root of its
# own, because a second architecture would change this machine's packages.
in_cross_root() {
  local arch=$1 root=build/cross/$1/root package
  local packages=(build-essential ccache debhelper "crossbuild-essential-$arch" libelf1 meson scdoc)
  shift
  for package in "${BUILD_PACKAGES[@]}"; do
    case $package in
      g++) ;;
      libcli11-dev | nlohmann-json3-dev) packages+=("$package") ;; # Headers only.
      *-dev | pkgconf) packages+=("$package:$arch") ;;
      *) packages+=("$package") ;;
    esac
  done
  make_root "$root" bookworm --skip=check/qemu --include="${packages[*]}" \
    --architectures="$(dpkg --print-architecture),$arch"
  in_root "$root" build "$(id -u):$(id -g)" env PATH=/usr/lib/ccache:/usr/sbin:/usr/bin "$@"
}

# copy_source DIR [COMMIT]: so that packaging leaves nothing in the source tree.
copy_source() {
  mkdir -p "$1"
  if [[ -n ${2-} ]]; then git archive "$2"; else tar -c --exclude=./build --exclude=./.git .; fi |
    tar -x -C "$1"
}

# quietly LOG COMMAND...: shows the end of its output only if it fails.
quietly() {
  "${@:2}" >"$1" 2>&1 || {
    tail -n 40 "$1"
    return 1
  }
}

# build_packages ARCH DIR applet|noapplet [COMMIT]
build_packages() {
  local arch=$1 output=$2 source=$2-source profiles=
  local build=(env -C "$source/panelguard" DEB_CXXFLAGS_STRIP=-g DEB_BUILD_OPTIONS=noautodbgsym
    dpkg-buildpackage -b --no-sign --jobs=auto)
  if [[ $3 == applet ]]; then need "${APPLET_PACKAGES[@]}"; else profiles=pkg.panelguard.noapplet; fi
  if [[ $arch == "$(dpkg --print-architecture)" ]]; then
    need "${BUILD_PACKAGES[@]}" build-essential debhelper scdoc
    build=(env PATH=/usr/lib/ccache:/usr/bin:/bin "CCACHE_DIR=$(ccache -k cache_dir)" "${build[@]}")
  else
    in_cross_root "$arch" true
    build=(in_cross_root "$arch" "${build[@]}" "--host-arch=$arch")
    profiles=cross,$profiles
  fi
  rm -rf "$output" "$source"
  copy_source "$source/panelguard" "${4-}"
  quietly "$source/log" "${build[@]}" ${profiles:+"--build-profiles=$profiles"}
  mkdir "$output"
  mv "$source"/*.deb "$output/"
  rm -rf "$source"
}

offer deb '[arm64 | armhf]' 'Packages, in build/deb; cross-built ones in build/deb-ARCH'
# shellcheck disable=SC2120 # ./dev passes its arguments.
dev_deb() {
  need_debian
  local native output=build/deb${1:+-$1} applet=applet
  native=$(dpkg --print-architecture)
  if (($# > 1)) || [[ ! ${1-arm64} =~ ^(arm64|armhf|$native)$ ]]; then
    echo "Cannot build for '$*': name arm64 or armhf, or nothing for this machine." >&2
    return 2
  fi
  [[ ${1-$native} == "$native" ]] || applet=noapplet
  build_packages "${1-$native}" "$output" "$applet"
  need lintian
  lintian --allow-root --fail-on error,warning "$output"/*.deb || [[ -z ${CI-} ]]
  ls "$output"/*.deb
}

offer install '' "Build the daemon's package and install it"
dev_install() {
  need_debian
  build_packages "$(dpkg --print-architecture)" build/deb-install noapplet
  apt_get install -y --reinstall ./build/deb-install/panelguard_*.deb
}
