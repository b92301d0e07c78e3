# Copy to .github/workflows/matchproof.yml. docs/gate-in-ci.md explains it.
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
  conformance:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install Matchproof
        run: python -m pip install "${MATCHPROOF_SOURCE:?set this variable to a path or a git URL}"

      # Build your engine here.

      - name: Fail on what got worse
        run: >-
          matchproof run --engine "$ENGINE" --jobs 2 --baseline matchproof-baseline.json
          --json reports/report.json --junit reports/junit.xml --html reports/report.html
          --markdown reports/summary.md --badge reports/badge.svg --out reports/failures
      - name: Show the summary
        if: ${{ !cancelled() && hashFiles('reports/summary.md') != '' }}
        run: cat reports/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: matchproof
          path: reports
