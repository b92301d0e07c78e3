# One run spread over three machines. Copy to .github/workflows/matchproof.yml. docs/gate-in-ci.md explains it.
name: Matchproof

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

env:
  # A repository variable: a path such as ./vendor/matchproof, or git+URL@COMMIT.
  MATCHPROOF_SOURCE: ${{ vars.MATCHPROOF_SOURCE }}
  ENGINE: stdio:./build/engine

jobs:
  shard:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3]
    env:
      SHARD: ${{ matrix.shard }}
      SHARDS: ${{ strategy.job-total }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install Matchproof
        run: python -m pip install "${MATCHPROOF_SOURCE:?set this variable to a path or a git URL}"

      # Build your engine here.

      # A shard has only to write its report. The gate gives the verdict.
      - name: Run one shard
        run: >-
          matchproof run --engine "$ENGINE" --shard "$SHARD/$SHARDS" --json "shards/$SHARD.json" --out shards/failures
          || test -s "shards/$SHARD.json"
      - uses: actions/upload-artifact@v6
        with:
          name: shard-${{ matrix.shard }}
          path: shards
          overwrite: true

  gate:
    needs: shard
    # It must run even when a shard failed: GitHub takes a skipped job for a passed check.
    if: ${{ always() }}
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install Matchproof
        run: python -m pip install "${MATCHPROOF_SOURCE:?set this variable to a path or a git URL}"
      - uses: actions/download-artifact@v7
        with:
          pattern: shard-*
          merge-multiple: true
          path: shards
      - name: Fail on what got worse
        run: >-
          matchproof merge shards/*.json --baseline matchproof-baseline.json
          --json reports/report.json --junit reports/junit.xml --html reports/report.html
          --markdown reports/summary.md --badge reports/badge.svg
      - name: Show the summary
        if: ${{ !cancelled() && hashFiles('reports/summary.md') != '' }}
        run: cat reports/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: matchproof
          path: reports
          overwrite: true
