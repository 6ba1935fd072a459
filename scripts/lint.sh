#!/usr/bin/env bash
# lint.sh lint|format. `./run` installs the tools, and generates the code that clang-tidy reads.
set -euo pipefail
cd "$(dirname "$0")/.."

files() { git ls-files --cached --others --exclude-standard "$@"; }
mapfile -t native < <(files '*.c' '*.cc' '*.h' '*.proto')
mapfile -t web < <(files '*.js' '*.ts' '*.tsx' '*.css' '*.html')

if [[ $1 == format ]]; then
  clang-format -i "${native[@]}"
  npx prettier --log-level warn --write "${web[@]}"
  exit
fi

check_format_and_web() {
  clang-format --dry-run --Werror "${native[@]}"
  npx prettier --log-level warn --check "${web[@]}"
  npx tsc --project device/app
  npx tsc --project device/app/workers
  npx tsc --project server/dashboard
  npx eslint --max-warnings 0 .
}
# These use one core, so they run beside clang-tidy.
check_format_and_web &
# Each target's unit holds all its files, so the large headers are read once for each. Templates
# are read only where they are used, which more than halves the time.
jq -r '.[].file | select(test("/Unity/") and (test("/proto/") | not))' build/compile_commands.json |
  xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy --quiet -p build --config-file .clang-tidy \
    --extra-arg=-fdelayed-template-parsing --extra-arg=-Wno-unknown-warning-option 2>&1 |
  { grep -v 'warnings\? generated' || true; }
wait $!
echo "Format, lints and types are clean."
