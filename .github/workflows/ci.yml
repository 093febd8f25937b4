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
      - name: Install Rust
        run: |
          rustup toolchain install stable --profile minimal --component clippy,rustfmt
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
