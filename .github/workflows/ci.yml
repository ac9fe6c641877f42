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
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 20 # The version that the tests' VS Code runs on.
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: mamba-org/setup-micromamba@v3
      - run: rustup update stable
      - run: git clone --depth 1 https://github.com/mfussenegger/nvim-dap "$RUNNER_TEMP/nvim-dap"
      - run: NVIM_DAP="$RUNNER_TEMP/nvim-dap" bash .ci/run
      - uses: actions/upload-artifact@v7
        if: failure()
        with:
          name: vscode-screenshots
          path: editors/vscode/test-results
