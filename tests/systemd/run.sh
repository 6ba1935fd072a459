#!/usr/bin/env bash
# run.sh DEB: boots a Debian 12 container with systemd and no network but its own loopback, and runs
# checks.sh in it. It needs root, and keeps a bare system in build/systemd for the next time.
set -euo pipefail
here=$(dirname "$(realpath "$0")")
folder=$here/../../build/systemd
root=$folder/booted
((EUID == 0)) || exec sudo "$0" "$@"
spawn=(systemd-nspawn --quiet --register=no --keep-unit --console=pipe --directory "$root")

if [[ ! -d $folder/bare ]]; then
  rm -rf "$folder" && mkdir -p "$folder"
  debootstrap --variant=minbase --include=systemd,systemd-sysv,dbus bookworm "$root" >/dev/null
  mv "$root" "$folder/bare"
fi
rm -rf "$root" && cp -a "$folder/bare" "$root"
trap 'rm -rf "$root"' EXIT
mkdir "$root/checks"
cp "$1" "$root/checks/caravan.deb"
cp "$here/checks.sh" "$here/../support/pebble.sh" "$root/checks"
"${spawn[@]}" --setenv=DEBIAN_FRONTEND=noninteractive sh -c 'apt-get -qq update &&
  apt-get -qq install --no-install-recommends /checks/caravan.deb lego pebble curl jq' >/dev/null

cat >"$root/etc/systemd/system/checks.service" <<'UNIT'
[Unit]
Requires=multi-user.target
After=multi-user.target
SuccessAction=poweroff
FailureAction=poweroff
[Service]
Type=exec
WorkingDirectory=/checks
ExecStart=/checks/checks.sh
StandardOutput=append:/checks/log
RuntimeMaxSec=300
UNIT
# The second boot shows that the service starts by itself.
for _ in first second; do
  timeout 400 "${spawn[@]}" --private-network --boot systemd.unit=checks.service </dev/null
done
cat "$root/checks/log"
grep -qx "All checks passed." "$root/checks/log"
