#!/usr/bin/env bash
# A whole survey in a made-up country, in a temporary folder. `./run demo` builds and calls this.
set -euo pipefail
if [[ $# -gt 1 || ${1:---exit} != --exit ]]; then
  echo "Usage: ./run demo [--exit]" >&2
  exit 2
fi
root=$(cd "$(dirname "$0")/.." && pwd)
PATH=$root/build/bin:$PATH
folder=$(mktemp -d)
cd "$folder"

server=""
stop_server() {
  if [[ -n $server ]]; then kill "$server" 2>/dev/null && wait "$server" || true; fi
  server=""
}
trap 'stop_server; rm -rf "$folder"' EXIT
trap 'exit 0' INT TERM

# start_server SURVEY.db: sets `grpc`, and `ready` to all that the server announced.
start_server() {
  rm -f ready && mkfifo ready
  caravan serve "$1" --grpc 127.0.0.1:0 --http 127.0.0.1:0 --json >ready &
  server=$!
  ready=$(head -n 1 ready)
  grpc=$(jq -er .grpc <<<"$ready")
}
step() { printf '\n== %s\n' "$*"; }

step "A made-up island country, whose cases lie in clusters"
cp "$root/examples/country.geojson" .
jq -r '.features[].properties | "\(.id),\(.population),\(.cases)"' country.geojson >truth.csv
echo "It has $(wc -l <truth.csv) areas. Its places, people and cases are all invented."

step "Plan a CPoSA survey of 36 to 60 areas, for three teams"
caravan plan country.geojson -o survey.db --title "A made-up country" --design cposa --size 36 \
  --budget 60 --route shortest --threshold 0.01 --expected-prevalence 0.004 --teams 3 \
  --seed "the demo is the same each time" | sed '/^Next:/d'

step "Each team joins over gRPC, and then the server is stopped"
start_server survey.db
teams=(team-1 team-2 team-3)
for team in "${teams[@]}"; do
  code=$(caravan invite survey.db --team "$team" --json 2>/dev/null | jq -r .code)
  caravan-device "$team.db" join "$code" | sed -n 1p
done
stop_server

step "The teams walk with no link (* is a hot area, which forces the next)"
for team in "${teams[@]}"; do
  printf '%s:' "$team"
  while psu=$(caravan-device "$team.db" next --json | jq -r '.psu // empty') && [[ -n $psu ]]; do
    IFS=, read -r _ people cases < <(grep "^$psu," truth.csv)
    caravan-device "$team.db" close "$psu" --examined "$people" --positive "$cases" --json |
      jq -j '" " + .closed + if .hot then "*" else "" end'
  done
  echo
done

step "The server is back, and the teams sync"
start_server survey.db
for team in "${teams[@]}"; do caravan-device "$team.db" sync --server "$grpc"; done
caravan verify survey.db

step "The result"
caravan estimate survey.db
awk -F, '{ people += $2; cases += $3 }
  END { printf "\nThe truth: %.1f cases per 100,000, %d in all.\n", 1e5 * cases / people, cases }' truth.csv
stop_server
[[ $# == 1 ]] && exit 0

step "Your turn: a fresh survey of the same country, with you as its team"
caravan plan country.geojson -o yours.db --title "Your survey of a made-up country" --design cposa \
  --size 8 --route shortest --threshold 0.01 >/dev/null 2>&1
start_server yours.db
cat <<TEXT
Open this link in a browser on this machine:

  $(caravan invite yours.db --team team-1 --json 2>/dev/null | jq -r .link)

Make up each area's result; 10 positive in 1,000 make it hot. To watch from the coordinator's side,
open this one too, and make an account:

  $(jq -r .setup <<<"$ready")

Ctrl-C stops the server and removes the demo's files.
TEXT
wait "$server"
