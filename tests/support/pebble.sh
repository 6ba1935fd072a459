#!/bin/bash
# pebble.sh ACME_PORT ROOT_PORT DNS_PORT DNS_CONTROL_PORT CHALLENGE_PORT
# A test ACME authority on loopback, until SIGTERM. Its own name server answers 127.0.0.1 for every
# name, so it validates nowhere else. It writes pebble.crt, its TLS certificate, into the working
# folder. What it issues lasts 20 days, and so is due for renewal at once.
set -eu
openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=pebble \
  -addext subjectAltName=IP:127.0.0.1 -keyout pebble.key -out pebble.crt 2>/dev/null
cat >pebble.json <<JSON
{"pebble": {"listenAddress": "127.0.0.1:$1", "managementListenAddress": "127.0.0.1:$2",
  "certificate": "pebble.crt", "privateKey": "pebble.key", "httpPort": $5, "tlsPort": $5,
  "certificateValidityPeriod": 1728000}}
JSON
trap 'kill $(jobs -p) 2>/dev/null; wait' EXIT
pebble-challtestsrv -dns01 "127.0.0.1:$3" -management "127.0.0.1:$4" -defaultIPv4 127.0.0.1 \
  -defaultIPv6 "" -http01 "" -https01 "" -tlsalpn01 "" &
env -i PEBBLE_VA_NOSLEEP=1 PEBBLE_WFE_NONCEREJECT=0 PEBBLE_AUTHZREUSE=0 \
  "$(command -v pebble)" -config pebble.json -dnsserver "127.0.0.1:$3" &
wait -n
