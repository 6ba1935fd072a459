# The build trees, all under build/. Sourced by ./run.

cache=${XDG_CACHE_HOME:-$HOME/.cache}/caravan
sources=$cache/sources-1
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
export CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1
# Emscripten looks for acorn where Debian keeps it, whichever Node.js runs.
export NODE_PATH=/usr/share/nodejs${NODE_PATH:+:$NODE_PATH}

# configure FOLDER CMAKE_ARGUMENT...: only when the arguments differ from last time.
configure() {
  local folder=$1
  shift
  [[ -e $folder/build.ninja && $(cat "$folder/arguments" 2>/dev/null) == "$*" ]] && return
  cmake -S . -B "$folder" -G Ninja --log-level=WARNING -DCMAKE_CXX_FLAGS_RELEASE="-O2 -DNDEBUG" \
    -DCMAKE_C_COMPILER_LAUNCHER=ccache -DCMAKE_CXX_COMPILER_LAUNCHER=ccache "$@" >/dev/null
  echo "$*" >"$folder/arguments"
}

configure_native() { configure build -DCARAVAN_WEB="$PWD/build/web"; }

configure_cross() {
  if [[ ! -e $sources/ready ]]; then
    echo "Fetching the sources of the tablet's libraries, once, into $cache" >&2
    mkdir -p "$cache"
    [[ -n $(apt-get indextargets 'Origin: Debian') ]] || apt_as_root update
    scripts/fetch_sources.sh "$sources"
  fi
  configure "$@" -DCARAVAN_SOURCES="$sources"
}

build_web() {
  local node=node
  # Emscripten 3.1.6 takes the presence of fetch() to mean a browser.
  if node --no-experimental-fetch -e 0 2>/dev/null; then node="node;--no-experimental-fetch"; fi
  configure_cross build/wasm -DCMAKE_BUILD_TYPE=MinSizeRel -DCMAKE_CROSSCOMPILING_EMULATOR="$node" \
    --toolchain /usr/share/emscripten/cmake/Modules/Platform/Emscripten.cmake
  cmake --build build/wasm --target core
  node scripts/build_web.js build/wasm/bin build/web
}

build_programs() {
  build_web
  configure_native
  cmake --build build --target "$@"
}

# Sets CARAVAN_RELEASE to a folder whose bin/ has the first release's programs, unless it is set.
# They are built once, by that release's own ./run, and kept in the cache.
build_first_release() {
  local commit=0e40debf97bff09404058808781bdf4783aa33a3
  local kept=$cache/release-${commit:0:7}
  if [[ -z ${CARAVAN_RELEASE:-} && ! -d $kept/bin ]]; then
    install_packages history
    if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
      echo "This checkout lacks commit ${commit:0:7}. Run \`git fetch --unshallow\`, or set" \
        "CARAVAN_RELEASE to a folder whose bin/ has its programs." >&2
      exit 1
    fi
    echo "Building commit ${commit:0:7}, once, in $kept" >&2
    mkdir -p "$kept/source"
    # The files get the commit's time, so a build that was interrupted goes on where it stopped.
    git archive "$commit" | tar -x -C "$kept/source"
    "$kept/source/run" build
    mv "$kept/source/build/bin" "$kept/bin"
    rm -rf "$kept/source"
  fi
  export CARAVAN_RELEASE=${CARAVAN_RELEASE:-$kept}
  [[ -x $CARAVAN_RELEASE/bin/caravan && -x $CARAVAN_RELEASE/bin/caravan-device ]] && return
  echo "$CARAVAN_RELEASE/bin lacks caravan or caravan-device; check CARAVAN_RELEASE." >&2
  exit 1
}

# run_sanitizers [engine|quick]: `engine` is only the engine and its journal. `quick` adds the file
# readers, people and a few seeds of the fault simulation, and leaves out TSan and the slow tests of
# the fixed-size designs.
run_sanitizers() {
  local plain=(-DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG=-D_GLIBCXX_ASSERTIONS)
  local tests=(portable_tests statistics_tests)
  [[ $1 == quick ]] || tests+=(design_tests)
  [[ $1 == engine ]] || tests+=(field_tests people_tests simulation_tests)
  local seeds=50 filter='*'
  [[ $1 != quick ]] || seeds=12 filter='-WeightedSurvey.*:*.ASeedReplaysExactly:*.CatchesPlantedBugs'
  # clang compiles these in half the time that GCC takes.
  configure build/asan "${plain[@]}" -DCARAVAN_SANITIZE=address,undefined \
    -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++
  cmake --build build/asan --target "${tests[@]}"
  CARAVAN_SEEDS=$seeds GTEST_FILTER=$filter ctest --test-dir build/asan --output-on-failure \
    --parallel 2 -R "$(IFS='|' && echo "${tests[*]}")"
  [[ -z $1 ]] || return 0
  # Without gRPC, inside which TSan reports races that are not there.
  configure build/tsan "${plain[@]}" -DCARAVAN_SANITIZE=thread
  cmake --build build/tsan --target concurrency_tests
  setarch --addr-no-randomize ctest --test-dir build/tsan --output-on-failure -R concurrency
}

run_fuzzers() {
  configure build/fuzz -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ -DCARAVAN_FUZZ=ON \
    -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG=-O1 \
    -DCARAVAN_SANITIZE=address,undefined,fuzzer-no-link
  cmake --build build/fuzz --target fuzzer
  local name
  for name in ${2:-bundle code grpc_web replay frame geojson workbook import xlsform xform answers}; do
    mkdir -p "build/fuzz/corpus/$name"
    [[ ! -d tests/fuzz/seeds/$name ]] || cp "tests/fuzz/seeds/$name"/* "build/fuzz/corpus/$name"
    echo "Fuzzing $name"
    CARAVAN_FUZZ=$name build/fuzz/tests/fuzzer -max_total_time="$1" -verbosity=0 \
      -print_final_stats=1 -artifact_prefix=build/fuzz/ "build/fuzz/corpus/$name"
  done
}
