# shellcheck shell=bash
# Other Debian systems, each in a folder under build/.

# bootstrap RELEASE TARGET OPTION...: a minimal system, from this machine's mirrors.
bootstrap() {
  need_debian
  need debian-archive-keyring mmdebstrap mount
  local dates
  # Of apt's options, mmdebstrap passes on none, and a mirror that lags needs these.
  mapfile -t dates < <(apt-config dump | sed -n 's/^Acquire::Check-/--aptopt=&/p')
  debian_sources "$1" | as_root mmdebstrap --quiet --variant=apt --dpkgopt=force-unsafe-io \
    --keyring=/usr/share/keyrings/debian-archive-keyring.gpg "${dates[@]}" "${@:3}" "$1" "$2" -
}

# made_with TARGET RECIPE...: whether TARGET was finished, and to this recipe.
made_with() { [[ -e $1 && $(cat "$1.done" 2>/dev/null) == "${*:2}" ]]; }

# make_root DIR RELEASE OPTION...: does nothing if it was made so before.
make_root() {
  made_with "$@" && return
  echo "Setting up Debian $2 in $1"
  as_root rm -rf --one-file-system "$1" "$1.done"
  mkdir -p "${1%/*}"
  bootstrap "$2" "$1" "${@:3}"
  echo "${*:2}" >"$1.done"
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
    mount --bind "$root" "$root" # Only under a mount point can this be done again inside.
    mount --bind . "$root/src"
    mount --bind "$build" "$root/src/build"
    mount --bind "$cache" "$root/cache"
    for directory in dev proc sys; do mount --rbind "/$directory" "$root/$directory"; done
    exec chroot --userspec="$user" "$root" env -i -C /src PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 \
      HOME=/root CCACHE_DIR=/cache "$@"' sh "$cache" "${@:1:3}" "CI=${CI-}" "${@:4}"
}

offer in 'RELEASE COMMAND...' 'Any of these commands in a fresh Debian, such as trixie or testing'
dev_in() {
  local home=build/debian-${1:?Name a Debian release.}
  need_debian
  make_root "$home/root" "$1"
  in_root "$home/root" "$home/build" 0:0 ./dev "${@:2}"
}
