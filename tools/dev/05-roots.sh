# shellcheck shell=bash
# Other Debian systems, each in a folder under build/.

# bootstrap RELEASE TARGET OPTION...: a minimal system, from this machine's mirrors.
bootstrap() {
  need mmdebstrap debian-archive-keyring
  local dates
  # Of apt's options, mmdebstrap passes on none, and a mirror that lags needs these.
  mapfile -t dates < <(apt-config dump | sed -n 's/^Acquire::Check-/--aptopt=&/p')
  debian_sources "$1" | as_root mmdebstrap --quiet --variant=apt --dpkgopt=force-unsafe-io \
    --keyring=/usr/share/keyrings/debian-archive-keyring.gpg "${dates[@]}" "${@:3}" "$1" "$2" -
}

# in_root ROOT BUILD_DIR USER COMMAND...: runs in /src, with BUILD_DIR as /src/build.
in_root() {
  need ccache
  local cache
  cache=$(ccache -k cache_dir)
  mkdir -p "$cache" "$2"
  # The mounts belong to a namespace of their own, and go with it.
  # shellcheck disable=SC2016 # The inner shell expands these.
  as_root unshare --mount sh -ec '
    cache=$1 root=$2 build=$3 user=$4
    shift 4
    mkdir -p "$root/src" "$root/cache"
    mount --bind . "$root/src"
    mount --bind "$build" "$root/src/build"
    mount --bind "$cache" "$root/cache"
    for directory in dev proc sys; do mount --rbind "/$directory" "$root/$directory"; done
    exec chroot --userspec="$user" "$root" env -i -C /src PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 \
      HOME=/root CCACHE_DIR=/cache "$@"' sh "$cache" "$@"
}

# in_debian RELEASE COMMAND...: as root, in a system that has only what earlier commands installed.
in_debian() {
  local home=build/debian-$1
  if [[ ! -f $home/root.done ]]; then
    as_root rm -rf "$home/root"
    mkdir -p "$home"
    bootstrap "$1" "$home/root"
    touch "$home/root.done"
  fi
  in_root "$home/root" "$home/build" 0:0 env "CI=${CI-}" "${@:2}"
}

offer in 'RELEASE COMMAND...' 'Any of these commands in a fresh Debian, such as trixie or testing'
dev_in() { in_debian "${1:?Name a Debian release.}" ./dev "${@:2}"; }
