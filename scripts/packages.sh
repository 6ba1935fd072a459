# What each kind of work needs from Debian and npm. Sourced by ./run.

declare -A packages=(
  [build]="g++ cmake ninja-build ccache pkg-config jq libabsl-dev libbenchmark-dev libboost-dev
    libcli11-dev libgmock-dev libgrpc++-dev libgtest-dev libprotobuf-dev
    libqrencode-dev libsodium-dev libsqlite3-dev libssl-dev nlohmann-json3-dev protobuf-compiler
    protobuf-compiler-grpc libnanoflann-dev libreadstat-dev libxlsxwriter-dev libzip-dev
    libexpat1-dev libicu-dev libeigen3-dev zlib1g-dev libosmium2-dev libproj-dev libshp-dev"
  [web]="emscripten dpkg-dev make patch tcl xz-utils"
  [test]="bsdutils chromium faketime firefox-esr fonts-dejavu-core gdal-bin lego libnss3-tools openssl pebble
    poppler-utils r-cran-haven r-cran-mice r-cran-readxl r-cran-survey sqlite3 time"
  [package]="dpkg-dev file"
  [history]="git"
  [systemd]="debootstrap systemd-container"
  [lint]="clang-format clang-tidy git"
  [arm64]="g++-aarch64-linux-gnu qemu-user"
  [clang]="clang libclang-rt-14-dev"
)

apt_as_root() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -qq "$@")
  if ((EUID == 0)); then
    "${command[@]}"
  elif command -v sudo >/dev/null; then
    sudo "${command[@]}"
  else
    echo "There is no sudo. As root, run: apt-get $*" >&2
    exit 1
  fi
}

# install_packages KIND...
install_packages() {
  local missing=() kind package
  for kind in "$@"; do
    for package in ${packages[$kind]}; do
      [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
        missing+=("$package")
    done
    # Node.js from elsewhere brings its own npm, which Debian's would conflict with.
    if [[ $kind == web ]] && ! command -v npm >/dev/null; then missing+=(nodejs npm); fi
  done
  if ((${#missing[@]})); then
    echo "Installing ${missing[*]}" >&2
    apt_as_root update
    apt_as_root install -y --no-install-recommends "${missing[@]}" >/dev/null
  fi
  if [[ " $* " == *" web "* ]] && ! cmp -s package-lock.json node_modules/installed-lock.json; then
    npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
    cp package-lock.json node_modules/installed-lock.json
  fi
}
