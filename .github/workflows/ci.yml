name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          # `cargo xtask compat` takes earlier releases out of the history.
          fetch-depth: 0
      - name: Install Rust
        run: |
          rustup toolchain install stable --profile minimal --component clippy,rustfmt \
            --target aarch64-unknown-linux-gnu,thumbv6m-none-eabi,thumbv7em-none-eabihf \
            --target x86_64-pc-windows-gnu,aarch64-apple-darwin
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

  test:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      # The demo's files come through a symbolic link.
      - run: git config --global core.symlinks true
      - uses: actions/checkout@v4
      - name: Install Rust
        run: |
          rustup toolchain install stable --profile minimal --no-self-update --component clippy
          rustup default stable
      - uses: Swatinem/rust-cache@v2
      - run: cargo test --workspace --locked --no-fail-fast
      - run: cargo clippy --workspace --all-targets -- -D warnings

  # Also the only check of the ARMv6 program. An older system keeps the packages' glibc version low.
  dist:
    strategy:
      matrix:
        include:
          - packages: arm64 armhf amd64
            name: linux
            system: ubuntu-22.04
            targets: aarch64-unknown-linux-gnu,arm-unknown-linux-gnueabi
            tools: qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabi libc6-dev-armel-cross
          - packages: windows
            name: windows
            system: ubuntu-latest
            targets: x86_64-pc-windows-gnu
            tools: gcc-mingw-w64-x86-64-win32 wine wine64 zip
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - name: Install Rust and the cross tools
        run: |
          rustup toolchain install stable --profile minimal --target ${{ matrix.targets }}
          rustup default stable
          sudo apt-get update
          sudo apt-get install --yes --no-install-recommends ${{ matrix.tools }}
      - uses: Swatinem/rust-cache@v2
        with:
          key: ${{ matrix.name }}
      - run: cargo xtask dist ${{ matrix.packages }}
      - uses: actions/upload-artifact@v4
        with:
          name: packages-${{ matrix.name }}
          path: target/dist

  # A draft, which a maintainer reads and publishes.
  release:
    if: github.ref_type == 'tag'
    needs: [ci, test, dist]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: packages-*
          merge-multiple: true
          path: dist
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --verify-tag --generate-notes dist/*
        env:
          GH_TOKEN: ${{ github.token }}
