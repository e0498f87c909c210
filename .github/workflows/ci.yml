name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # The format check and the host tests are written for this release's tools.
    container: debian:12
    timeout-minutes: 90
    steps:
      # Without git, the checkout is an archive, and meson dist cannot run.
      - run: apt-get update && apt-get install -y ca-certificates git
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
