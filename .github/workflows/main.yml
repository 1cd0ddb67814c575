name: Benchmark history

on:
  push:
    branches: [main]

permissions:
  contents: read

env:
  # Ubuntu's runners do not allow the user namespaces that the browser's sandbox needs.
  STATEBENCH_NO_SANDBOX: "1"
  SELECTION: --scenario all

jobs:
  measure:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3]
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
          cache: npm
      - name: Measure a shard
        env:
          SHARD: ${{ matrix.shard }}
          SHARDS: ${{ strategy.job-total }}
        run: npm run --silent statebench -- ci $SELECTION --shard "$SHARD/$SHARDS" --out "reports/shards/$SHARD"
      - uses: actions/upload-artifact@v7
        # A failed cell belongs in the history too.
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          path: reports/shards/${{ matrix.shard }}/results.json
          # A job that is run again replaces its shard.
          overwrite: true

  record:
    needs: measure
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 22
          cache: npm
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-*
          path: reports/shards
      - name: Add the merged shards to the history
        run: npm run --silent statebench -- ci reports/shards/* --out reports/site/latest --page reports/site/index.html
      - uses: actions/upload-pages-artifact@v5
        id: upload
        # With a shard missing there is no page, and the site keeps its latest report.
        if: ${{ !cancelled() && hashFiles('reports/site/index.html') != '' }}
        with:
          # Two artifacts of one name cannot be deployed, so each attempt has its own.
          name: pages-${{ github.run_attempt }}
          path: reports/site
    outputs:
      site: ${{ steps.upload.outcome == 'success' && format('pages-{0}', github.run_attempt) || '' }}

  # The site is public, and its report holds the source of the stores.
  publish:
    needs: record
    if: ${{ !cancelled() && needs.record.outputs.site }}
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
        with:
          artifact_name: ${{ needs.record.outputs.site }}
