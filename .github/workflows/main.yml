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
        run: npm run --silent bench -- $SELECTION --shard "$SHARD/$SHARDS" --out "reports/shards/$SHARD"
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
    outputs:
      site: ${{ steps.upload.outcome == 'success' && format('pages-{0}', github.run_attempt) || '' }}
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
      - name: Merge the shards
        id: merge
        # With a shard missing there is no run. Nothing is then published, so the site keeps its latest report.
        run: |
          status=0
          npm run --silent statebench -- merge reports/shards/* --out reports/site/latest || status=$?
          if [ -f reports/site/latest/report.html ]; then echo "merged=yes" >> "$GITHUB_OUTPUT"; fi
          exit "$status"
      - name: Append to the history branch
        if: ${{ !cancelled() && steps.merge.outputs.merged }}
        run: |
          if git ls-remote --exit-code origin refs/heads/statebench-history; then
            git fetch origin statebench-history
            git worktree add --detach reports/history FETCH_HEAD
          else
            git worktree add --detach reports/history
            git -C reports/history switch --orphan statebench-history
          fi
          npm run --silent statebench -- history add reports/site/latest --dir reports/history
          cd reports/history
          export GIT_AUTHOR_NAME="github-actions[bot]" GIT_AUTHOR_EMAIL="github-actions[bot]@users.noreply.github.com"
          export GIT_COMMITTER_NAME="$GIT_AUTHOR_NAME" GIT_COMMITTER_EMAIL="$GIT_AUTHOR_EMAIL"
          git add --all
          git diff --cached --quiet || git commit --message "Add the run of $GITHUB_SHA"
          # Each run is a file of its own, so one that another job pushed meanwhile never conflicts.
          push() { git push origin HEAD:refs/heads/statebench-history; }
          push || { git pull --rebase origin statebench-history && push; }
      - name: Chart the history
        id: chart
        if: ${{ !cancelled() && steps.merge.outputs.merged }}
        run: npm run --silent statebench -- history chart --dir reports/history --out reports/site/index.html
      - uses: actions/upload-pages-artifact@v5
        id: upload
        if: ${{ !cancelled() && steps.chart.outcome == 'success' }}
        with:
          # Two artifacts of one name cannot be deployed, so each attempt has its own.
          name: pages-${{ github.run_attempt }}
          path: reports/site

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
