name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    container:
      image: buildpack-deps:bookworm
      # The tests look for processes left behind, so orphans must be reaped.
      options: --init
    strategy:
      matrix:
        deno: ["2.7.11", "2.9.6"]
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ matrix.deno }}
      # Unlike ./task, this has no stand-ins to fall back on. It leaves the real @std in the cache.
      - run: deno install && deno task check && deno publish --dry-run --allow-dirty
      # git refuses a checkout that belongs to another user.
      - run: chown -R root: . && bash .ci/run

  release:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: "2.9.6"
      - name: The tag names the version
        run: test "v$(jq -r .version deno.json)" = "$GITHUB_REF_NAME"
      - run: deno task release
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes dist/release/*
        env:
          GH_TOKEN: ${{ github.token }}
