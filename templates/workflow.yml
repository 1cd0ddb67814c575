name: __NAME__
on:
  pull_request: { types: [opened, synchronize, reopened, labeled, unlabeled] }
  merge_group:
  push: { branches: __BRANCHES__ }
permissions: { contents: read }
defaults: { run: { working-directory: __FOLDER__ } }
# Ubuntu's runners do not allow the user namespaces that the browser's sandbox needs.
env: { STATEBENCH_NO_SANDBOX: "1" }
jobs:
  check:
    name: __NAME__
    if: github.event_name == 'pull_request' || github.event_name == 'merge_group'
    runs-on: ubuntu-latest
    concurrency:
      {
        group: "${{ github.workflow }}-${{ github.ref }}-${{ strategy.job-index }}",
        cancel-in-progress: true,
      }
    permissions: { contents: read, pull-requests: write }
    steps:
      - uses: actions/checkout@v6
        with: { fetch-depth: 2, persist-credentials: false }
      - uses: actions/setup-node@v6
        with: { __NODE__ }
      - { run: __INSTALL__, working-directory: __LOCKFILE__ }
      # This gates on counts. Add --gate-time to gate on time too.
      - run: __COMMAND__
        env: { GITHUB_TOKEN: "${{ github.token }}", STATEBENCH_MATRIX_INDEX: "${{ strategy.job-index }}" }
  record:
    name: __NAME__-history
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    permissions: { contents: write }
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with: { __NODE__ }
      - { run: __INSTALL__, working-directory: __LOCKFILE__ }
      - run: __COMMAND__
