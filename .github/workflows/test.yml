# The tests that need no ../shared, on three systems, and then the npm package and the wheel.
name: test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        # A test skips if it needs what `lacks` names, by the words of test/support.ts. Any other lack fails it.
        include:
          - os: ubuntu-24.04
            lacks: shared slurm swiftshader chromium
          - os: macos-15
            lacks: shared slurm swiftshader chromium vulkan linux
          - os: windows-2025
            lacks: shared slurm swiftshader chromium vulkan linux
    runs-on: ${{ matrix.os }}
    timeout-minutes: 120
    env:
      TESTS_MAY_LACK: ${{ matrix.lacks }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install the software adapters
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends libegl1 libegl-mesa0 libgles2 libgl1-mesa-dri libvulkan1 libvulkan-dev mesa-vulkan-drivers
      - run: npm run build
      - run: npm run lint && npm run typecheck
      - run: npm test

  packages:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Build the npm package and the wheel
        run: |
          mkdir packages
          npm pack --pack-destination packages
          pip wheel --no-deps --wheel-dir packages ./python
      - name: Install each, and solve a star
        working-directory: packages
        run: |
          npm install --global --prefix "$RUNNER_TEMP/npm" ./isotov-*.tgz
          "$RUNNER_TEMP/npm/bin/isotov" summary sly --backend cpu
          pip install ./isotov-*.whl
          python -m isotov summary sly --backend cpu
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: packages
          if-no-files-found: error
