name: Set up
description: What .ci/run and .ci/slow need on Linux, with a cache of their tools and of Cargo's builds

inputs:
  cache-key:
    description: Tells apart the jobs that build and install different things
    required: true

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v6
      with:
        node-version: 20 # The version that the tests' VS Code runs on.
    - uses: actions/setup-python@v6
      id: python
      with:
        python-version: "3.11"
    - uses: mamba-org/setup-micromamba@v3
    - shell: bash
      run: |
        rustup update stable
        git clone --depth 1 https://github.com/mfussenegger/nvim-dap "$RUNNER_TEMP/nvim-dap"
        echo "NVIM_DAP=$RUNNER_TEMP/nvim-dap" >>"$GITHUB_ENV"
        # The cache of Cargo's builds would clear the tools out of `target`.
        echo "SOURCESCOPE_TOOLS=$HOME/tools" >>"$GITHUB_ENV"
    - uses: actions/cache@v5
      with:
        path: ~/tools
        key: tools-${{ inputs.cache-key }}-${{ steps.python.outputs.python-version }}-${{ hashFiles('.ci/*') }}
    - uses: Swatinem/rust-cache@v2
      with:
        key: ${{ inputs.cache-key }}
