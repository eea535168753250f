# The checks that `.ci/run` cannot make on one x86-64 Linux machine.
name: elsewhere

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  miri:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        engine: [full, compact]
        # Stacked Borrows is the default model.
        flags: [-Zmiri-strict-provenance, -Zmiri-tree-borrows]
        # Level 0 has `unsafe` code of its own.
        opt-level: [0, 1]
    env:
      CARGO_PROFILE_TEST_OPT_LEVEL: ${{ matrix.opt-level }}
      GALLOP_SORT_ENGINE: ${{ matrix.engine }}
      MIRIFLAGS: ${{ matrix.flags }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install nightly --profile minimal --component miri,rust-src
      - run: cargo +nightly miri test --features std --test unsafe_paths

  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - run: cargo test --all-features
      - run: cargo test --release --features std --test unsafe_paths --test order --test bad_comparators

  scoreboard:
    runs-on: ubuntu-24.04-arm
    steps:
      - uses: actions/checkout@v5
      - run: sudo apt-get update && sudo apt-get install -y wamerican wamerican-insane unicode-data
      - run: cargo bench --bench scoreboard --features std -- --millis 100
