#!/usr/bin/env bash
# Unpacks Debian's source packages of the libraries that the tablet core links, for cross builds.
# Usage: fetch_sources.sh FOLDER. The system's apt lists and caches are left alone.
set -euo pipefail

target=$1
[[ -e $target/ready ]] && exit 0

work=$target.partial
rm -rf "$work" "$target"
mkdir -p "$work"/apt/{lists/partial,cache/archives/partial,sources}

# The system's own entry for its Debian release, as a source entry. $(...) is apt's syntax here.
codename=$(. /etc/os-release && echo "$VERSION_CODENAME")
# shellcheck disable=SC2016
apt-get indextargets --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' \
  'Created-By: Packages' 'Origin: Debian' "Codename: $codename" 'Component: main' |
  sort -u | sed 's/^/deb-src /' >"$work/apt/sources/debian.list"
if [[ ! -s $work/apt/sources/debian.list ]]; then
  echo "apt knows no Debian archive. Run 'sudo apt-get update' and try again." >&2
  exit 1
fi

apt=(apt-get -qq -o "Dir::Etc::SourceList=/dev/null" -o "Dir::Etc::SourceParts=$work/apt/sources"
  -o "Dir::State::Lists=$work/apt/lists" -o "Dir::Cache=$work/apt/cache"
  -o "APT::Sandbox::User=$(id -un)")
cd "$work"
"${apt[@]}" update
"${apt[@]}" source abseil protobuf sqlite3 libsodium >unpack.log
for name in abseil protobuf sqlite3 libsodium; do
  mv "$name"-*/ "$name"
done

# Debian links Abseil with libatomic, which Emscripten lacks.
patch --silent --reverse -p1 -d abseil <abseil/debian/patches/latomic.diff
(mkdir amalgamation && cd amalgamation && ../sqlite3/configure --disable-tcl && make sqlite3.c) >>unpack.log 2>&1
(cd libsodium && cp builds/msvc/version.h src/libsodium/include/sodium/)

rm -rf apt sqlite3 ./*.tar.* ./*.dsc
touch ready
mv "$work" "$target"
