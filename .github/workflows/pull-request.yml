name: Benchmark check

# A fork's code runs here, so the job can only read, and is given no secret.
on: pull_request

permissions:
  contents: read

concurrency:
  group: benchmark-${{ github.ref }}
  cancel-in-progress: true

env:
  # Ubuntu's runners do not allow the user namespaces that the browser's sandbox needs.
  STATEBENCH_NO_SANDBOX: "1"
  SELECTION: --scenario all --counts-only

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          # The checkout is the merge commit, and its first parent is the base.
          fetch-depth: 2
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - name: Measure base and head together
        run: npm run --silent bench -- $SELECTION --against HEAD^ --out reports/check
      - name: Write the job summary
        if: ${{ !cancelled() }}
        run: npm run --silent statebench -- compare reports/check --format markdown >> "$GITHUB_STEP_SUMMARY"
