name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: ./.github/actions/set-up
        with:
          cache-key: run
      - run: bash .ci/run
      - uses: actions/upload-artifact@v7
        if: failure()
        with:
          name: vscode-screenshots
          path: editors/vscode/test-results
