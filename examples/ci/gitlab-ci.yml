# One run spread over three machines. Copy into .gitlab-ci.yml. docs/gate-in-ci.md explains it.
# Set the CI/CD variable MATCHPROOF_SOURCE to a path such as ./vendor/matchproof, or to git+URL@COMMIT.
stages: [test, gate]

variables:
  ENGINE: stdio:./build/engine

.matchproof:
  image: python:3.12
  before_script:
    - python -m pip install "${MATCHPROOF_SOURCE:?set this variable to a path or a git URL}"

shard:
  extends: .matchproof
  stage: test
  parallel: 3
  script:
    # Build your engine here. A shard has only to write its report; the gate gives the verdict.
    - >-
      matchproof run --engine "$ENGINE" --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL"
      --json "shards/$CI_NODE_INDEX.json" --out shards/failures
      || test -s "shards/$CI_NODE_INDEX.json"
  artifacts:
    paths: [shards]

gate:
  extends: .matchproof
  stage: gate
  needs: [shard]
  script:
    - >-
      matchproof merge shards/*.json --baseline matchproof-baseline.json
      --json reports/report.json --junit reports/junit.xml --html reports/report.html
      --markdown reports/summary.md --badge reports/badge.svg
  artifacts:
    when: always
    paths: [reports]
    reports:
      junit: reports/junit.xml
