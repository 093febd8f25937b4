name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          # `cargo xtask compat` takes earlier releases out of the history.
          fetch-depth: 0
      - name: Install Rust
        run: |
          rustup toolchain install stable --profile minimal --component clippy,rustfmt \
            --target aarch64-unknown-linux-gnu,thumbv6m-none-eabi,thumbv7em-none-eabihf
          rustup default stable
      - uses: Swatinem/rust-cache@v2
      - name: Install the system tests' packages and run cargo xtask ci
        run: .ci/run
      - name: Keep the pictures of failed golden tests
        if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: golden
          path: target/golden
          if-no-files-found: ignore

  # Also the only check of the ARMv6 program. An older system keeps the packages' glibc version low.
  dist:
    runs-on: ubuntu-22.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - name: Install Rust and the cross tools
        run: |
          rustup toolchain install stable --profile minimal \
            --target aarch64-unknown-linux-gnu,arm-unknown-linux-gnueabi
          rustup default stable
          sudo apt-get update
          sudo apt-get install --yes --no-install-recommends qemu-user \
            gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabi libc6-dev-armel-cross
      - uses: Swatinem/rust-cache@v2
      - run: cargo xtask dist
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: target/dist
