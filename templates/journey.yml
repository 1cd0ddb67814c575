# For .github/workflows/ in your project: fails a pull request that makes the journey render more.
name: Journey check

on: pull_request

permissions:
  contents: read

env:
  # Ubuntu's runners do not allow the user namespaces that the browser's sandbox needs.
  STATEBENCH_NO_SANDBOX: "1"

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
      - run: npm ci
      - name: Count base and head
        run: npx statebench run --journey bench/my.journey.ts --counts-only --against HEAD^ --out reports/check
      - name: Write the job summary
        if: ${{ !cancelled() }}
        run: npx statebench compare reports/check --format markdown >> "$GITHUB_STEP_SUMMARY"
