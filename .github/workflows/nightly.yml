name: Nightly

# A release calls this too.
on:
  schedule:
    - cron: "17 19 * * *"
  workflow_call:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  slow:
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v6
      - uses: ./.github/actions/set-up
        with:
          cache-key: slow
      - run: bash .ci/slow
      - uses: actions/upload-artifact@v7
        if: failure()
        with:
          name: failures
          path: |
            editors/vscode/test-results
            fuzz/artifacts

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-26, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - run: rustup update stable --no-self-update && rustup default stable
      - uses: Swatinem/rust-cache@v2
      - run: cargo test --workspace --locked --no-fail-fast
