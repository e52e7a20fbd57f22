# This workflow has never been run. The README says what has.
name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.os }}, Python ${{ matrix.python }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.12", "3.13", "3.14"]
    env:
      OPENBLAS_NUM_THREADS: "1"
    steps:
      # Pinned records hold hashes of their files, so line endings must stay as committed.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # .ci/run installs from this checkout as a git URL
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      # .ci/run installs Chromium and R for their tests, if the image lacks them.
      - name: Tests, lint, types, layers and installs
        if: runner.os == 'Linux'
        run: .ci/run
      - name: Install
        if: runner.os != 'Linux'
        run: python -m pip install -e ".[test]"
      - name: Tests
        if: runner.os != 'Linux'
        run: python -m pytest -q -n 2

  lowest:
    name: The lowest versions
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: .ci/lowest
