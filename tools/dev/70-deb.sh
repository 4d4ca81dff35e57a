# shellcheck shell=bash
# The packages.

# in_cross_root ARCH COMMAND...: runs in /src, in a Debian 12 that can build for ARCH. A root of its
# own, because a second architecture would change this machine's packages.
in_cross_root() {
  need ccache mmdebstrap debian-archive-keyring
  local arch=$1 root=build/cross/$1/root cache package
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
  if [[ $(cat "$root.done" 2>/dev/null) != "${packages[*]}" ]]; then
    echo "Setting up a compiler for $arch"
    as_root rm -rf "$root" "$root.done"
    mkdir -p "${root%/*}"
    debian_sources bookworm | as_root mmdebstrap --quiet --variant=apt --skip=check/qemu \
      --architectures="$(dpkg --print-architecture),$arch" --dpkgopt=force-unsafe-io \
      --include="${packages[*]}" bookworm "$root" -
    echo "${packages[*]}" >"$root.done"
  fi
  cache=$(ccache -k cache_dir)
  mkdir -p "$cache"
  # The mounts belong to a namespace of their own, and go with it.
  # shellcheck disable=SC2016 # The inner shell expands these.
  as_root unshare --mount sh -ec '
    root=$1 cache=$2 user=$3
    shift 3
    mkdir -p "$root/src" "$root/cache"
    mount --bind . "$root/src"
    mount --bind "$cache" "$root/cache"
    for directory in dev proc; do mount --rbind "/$directory" "$root/$directory"; done
    exec chroot --userspec="$user" "$root" env -i -C /src PATH=/usr/lib/ccache:/usr/sbin:/usr/bin \
      LANG=C.UTF-8 CCACHE_DIR=/cache "$@"' sh "$root" "$cache" "$(id -u):$(id -g)" "$@"
}

# build_packages ARCH DIR
build_packages() {
  local arch=$1 output=$2 source=$2-source
  local build=(env -C "$source/panelguard" DEB_CXXFLAGS_STRIP=-g DEB_BUILD_OPTIONS=noautodbgsym
    dpkg-buildpackage -b --no-sign --jobs=auto)
  if [[ $arch == "$(dpkg --print-architecture)" ]]; then
    need "${BUILD_PACKAGES[@]}" "${APPLET_PACKAGES[@]}" build-essential debhelper scdoc
    build=(env PATH=/usr/lib/ccache:/usr/bin:/bin "CCACHE_DIR=$(ccache -k cache_dir)" "${build[@]}")
  else
    in_cross_root "$arch" true
    build=(in_cross_root "$arch" "${build[@]}" "--host-arch=$arch"
      "--build-profiles=cross,pkg.panelguard.noapplet")
  fi
  # From a copy, so that packaging leaves nothing in the source tree.
  rm -rf "$output" "$source"
  mkdir -p "$source/panelguard" "$output"
  tar -c --exclude=./build --exclude=./.git . | tar -x -C "$source/panelguard"
  "${build[@]}" >"$source/log" 2>&1 || {
    tail -n 40 "$source/log"
    return 1
  }
  mv "$source"/*.deb "$output/"
  rm -rf "$source"
}

offer deb '[arm64 | armhf]' 'Packages, in build/deb; cross-built ones in build/deb-ARCH'
# shellcheck disable=SC2120 # ./dev passes its arguments.
dev_deb() {
  if (($# > 1)) || [[ ! ${1-arm64} =~ ^(arm64|armhf|$(dpkg --print-architecture))$ ]]; then
    echo "Cannot build for '$*': name arm64 or armhf, or nothing for this machine." >&2
    return 2
  fi
  local output=build/deb${1:+-$1}
  need lintian
  build_packages "${1:-$(dpkg --print-architecture)}" "$output"
  lintian --allow-root --fail-on error,warning "$output"/*.deb
  ls "$output"/*.deb
}

offer install '' "Build the daemon's package and install it"
dev_install() {
  dev_deb
  as_root apt-get install -y --reinstall ./build/deb/panelguard_*.deb
}
