name: __NAME__
on:
  pull_request:
    types: [opened, synchronize, reopened, labeled, unlabeled]
  push:
    branches: __BRANCHES__
permissions: { contents: read }
defaults: { run: { working-directory: __FOLDER__ } }
# Ubuntu's runners do not allow the user namespaces that the browser's sandbox needs.
env: { STATEBENCH_NO_SANDBOX: "1" }
jobs:
  check:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    concurrency: { group: "${{ github.workflow }}-${{ github.ref }}", cancel-in-progress: true }
    permissions: { contents: read, pull-requests: write }
    steps:
      - uses: actions/checkout@v6
        with: { fetch-depth: 2, persist-credentials: false }
      - uses: actions/setup-node@v6
        with: { node-version: 22 }
      - run: __INSTALL__
      # This gates on counts. Add --gate-time to gate on time too.
      - run: __COMMAND__
        env: { GITHUB_TOKEN: "${{ github.token }}" }
  record:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    permissions: { contents: write }
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with: { node-version: 22 }
      - run: __INSTALL__
      - run: __COMMAND__
