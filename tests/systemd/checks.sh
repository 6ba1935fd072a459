#!/bin/bash
# Runs inside the container of run.sh, at each of its two boots, with the package installed.
set -Eeuo pipefail
trap 'echo "Failed at line $LINENO: $BASH_COMMAND"; journalctl -n 40 -u caravan -u caravan-renew' ERR

survey=/var/lib/caravan/survey.db
as_service() { runuser -u caravan -- "$@"; }
main_pid() { systemctl show --property MainPID --value caravan; }
get() { curl --silent --fail --noproxy '*' "$@"; }
serves_app() { get --output /dev/null https://survey.test/app/; }
serial() { openssl s_client -connect "127.0.0.1:$1" -alpn h2 </dev/null 2>/dev/null | openssl x509 -noout -serial; }
differs() { [[ $("${@:2}") != "$1" ]]; }
eventually() {
  for _ in {1..100}; do
    "$@" && return
    sleep 0.3
  done
  false
}

first_boot() {
  echo "127.0.0.1 survey.test" >>/etc/hosts
  systemctl start caravan
  eventually get --output /dev/null http://127.0.0.1:7080/app/
  [[ $(stat -c %U:%a $survey) == caravan:600 ]]
  eventually eval 'journalctl -u caravan | grep "#setup=" >/dev/null'
  echo "The unit starts an empty survey, and logs the first account's link."

  systemd-run --quiet --unit pebble --working-directory /checks /checks/pebble.sh 14000 15000 8053 8055 80
  eventually get --cacert pebble.crt --output /usr/local/share/ca-certificates/pebble.crt \
    https://127.0.0.1:15000/roots/0
  update-ca-certificates >/dev/null
  echo LEGO_CA_CERTIFICATES=/checks/pebble.crt >/etc/default/caravan-renew
  caravan-https survey.test --email it@survey.test --agree-tos --acme-url https://127.0.0.1:14000/dir
  eventually serves_app
  as_service caravan doctor $survey
  echo "One command gives a trusted certificate on port 443."

  local pid before
  pid=$(main_pid) before=$(serial 443)
  systemctl start caravan-renew
  eventually differs "$before" serial 443
  [[ $(serial 7070) == "$(serial 443)" && $(main_pid) == "$pid" ]]
  serves_app
  echo "A renewal reaches both ports with no restart."

  kill -KILL "$pid"
  eventually differs "$pid" main_pid
  eventually serves_app
  pid=$(main_pid)
  dpkg --install caravan.deb >/dev/null
  differs "$pid" main_pid
  eventually serves_app
  echo "The service comes back after SIGKILL, and after an upgrade."
  touch passed
}

second_boot() {
  [[ -e passed ]]
  eventually serves_app
  systemctl is-active --quiet caravan-renew.timer
  echo "The service and the timer start at boot."

  systemctl stop caravan
  [[ $(systemctl show --property Result --value caravan) == success && ! -e $survey-wal ]]
  systemctl start caravan
  dpkg --remove caravan >/dev/null
  [[ -e $survey && $(systemctl is-active caravan caravan-renew.timer || true) == $'inactive\ninactive' ]]
  echo "It stops cleanly, and removing the package leaves the survey."
  echo "All checks passed."
}

if [[ -e booted ]]; then second_boot; else touch booted && first_boot; fi
