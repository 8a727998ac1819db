name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    container:
      image: node:20-bookworm
      # The tests look for processes left behind, so orphans must be reaped.
      options: --init
    strategy:
      matrix:
        deno: ["2.7.11", "2.9.6"]
    steps:
      - uses: actions/checkout@v6
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ matrix.deno }}
      # Unlike ./task, this has no stand-ins to fall back on. It leaves the real @std in the cache.
      - run: deno install && deno task check && deno publish --dry-run --allow-dirty
      # git refuses a checkout that belongs to another user. Windows and arm64 have real runners below.
      - run: chown -R 0:0 . && bash .ci/run --no-emulators

  archives:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: denoland/setup-deno@v2
        with:
          deno-version: "2.9.6"
      - run: deno task release
      - uses: actions/upload-artifact@v7
        with:
          name: release
          path: dist/release

  # Each archive is installed on its own system, and the tests run against it.
  systems:
    needs: archives
    strategy:
      fail-fast: false
      matrix:
        include:
          # The job above has run the rest.
          - { runner: ubuntu-latest, target: x86_64-unknown-linux-gnu, only: tests/portable }
          - runner: ubuntu-24.04-arm
            target: aarch64-unknown-linux-gnu
            only: tests/portable tests/watch/status_cache_test.ts
          # Homebrew no longer builds packages for Intel, and these tests need none.
          - { runner: macos-15-intel, target: x86_64-apple-darwin, only: tests/portable }
          - { runner: macos-latest, target: aarch64-apple-darwin }
          - { runner: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: denoland/setup-deno@v2
        with:
          deno-version: "2.9.6"
      - uses: actions/download-artifact@v8
        with:
          name: release
          path: dist/release
      - if: runner.os != 'Windows'
        run: |
          PREFIX=$PWD/dist sh dist/release/install.sh "file://$PWD/dist/release"
          echo "GITGAUGE_EXECUTABLE=$PWD/dist/bin/gitgauge" >>"$GITHUB_ENV"
      - if: runner.os == 'Windows'
        run: |
          7z e -odist/bin dist/release/*-${{ matrix.target }}.zip gitgauge.exe -r
          echo "GITGAUGE_EXECUTABLE=$(cygpath -m "$PWD")/dist/bin/gitgauge.exe" >>"$GITHUB_ENV"
      - if: runner.os == 'macOS' && !matrix.only
        run: bash .ci/macos-tools
      - run: deno task test ${{ matrix.only }}

  release:
    if: github.ref_type == 'tag'
    needs: [linux, systems]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - name: The tag names the version
        run: test "v$(jq -r .version deno.json)" = "$GITHUB_REF_NAME"
      - uses: actions/download-artifact@v8
        with:
          name: release
          path: dist/release
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes dist/release/*
        env:
          GH_TOKEN: ${{ github.token }}
