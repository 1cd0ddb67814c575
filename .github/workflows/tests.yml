name: Tests

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

concurrency:
  group: tests-${{ github.ref }}
  cancel-in-progress: true

env:
  # Ubuntu's runners do not allow the user namespaces that the browser's sandbox needs.
  STATEBENCH_NO_SANDBOX: "1"

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
          cache: npm
      - name: Lint, and run every test
        run: .ci/run

  smoke:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
          cache: npm
      - name: Measure, against a copy of this commit
        run: npm run --silent bench -- --store zustand --scenario cart --size 20 --counts-only --against HEAD
      - name: Time, and write a report
        run: npm run --silent bench -- --store floor,zustand --scenario counter --size 20 --max-time 5
