# Builds and tests the packages of each system. For a tag such as v0.1.0, it attaches them to a
# draft release. It publishes to no registry.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        # One for each platform package in packaging/npm/package.json.
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.runner }}
    env:
      RUSTUP_TOOLCHAIN: "1.95"
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v6
        with:
          node-version: "22"
          package-manager-cache: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - run: python -m pip install --requirement packaging/requirements.txt
      - run: python packaging/package.py

      - name: Test the packages
        if: runner.os != 'Linux'
        run: python packaging/test_packages.py
      - name: Test the packages as root, whom Ubuntu allows an empty file system
        if: runner.os == 'Linux'
        run: sudo env "PATH=$PATH" python packaging/test_packages.py

      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.runner }}
          path: target/packages
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: built

      # Every system has made the npm launcher, and any one of those will do.
      - name: Gather the packages
        run: |
          mkdir packages
          for system in built/*; do
            cp "$system"/* packages
          done
          (cd packages && sha256sum -- *) >SHA256SUMS

      - name: Check that the tag is the version in Cargo.toml
        run: test -f "packages/bob-html-${GITHUB_REF_NAME#v}.tgz"

      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes packages/* SHA256SUMS
