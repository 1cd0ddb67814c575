name: Benchmark check

# A fork's code runs here, so the job can only read, and is given no secret.
on:
  pull_request:
    types: [opened, synchronize, reopened, labeled, unlabeled]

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
          # Put this label on a pull request that adds a store or a scenario, or repairs its base.
          ALLOW: ${{ contains(github.event.pull_request.labels.*.name, 'allow-missing') && '--allow-missing' || '' }}
        run: npm run --silent bench -- $SELECTION $ALLOW --against HEAD^ --out reports/check
      - name: Write the job summary
        if: ${{ !cancelled() }}
        run: npm run --silent statebench -- compare reports/check --format markdown >> "$GITHUB_STEP_SUMMARY"
