name: Benchmark check

# A fork's code runs here, so the job is given no secret. GitHub lets a fork's token only read.
on:
  pull_request:
    types: [opened, synchronize, reopened, labeled, unlabeled]
  merge_group:

permissions:
  contents: read

concurrency:
  group: benchmark-${{ github.ref }}
  cancel-in-progress: true

env:
  # Ubuntu's runners do not allow the user namespaces that the browser's sandbox needs.
  STATEBENCH_NO_SANDBOX: "1"
  SELECTION: --scenario all

jobs:
  check:
    name: Benchmark check
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: read
      pull-requests: write
    steps:
      - uses: actions/checkout@v6
        with:
          # The checkout is the merge commit, and its first parent is the base.
          fetch-depth: 2
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
          cache: npm
      - name: Measure base and head together
        env:
          GITHUB_TOKEN: ${{ github.token }}
        run: npm run --silent statebench -- ci $SELECTION
