name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13", "3.x"]  # the oldest, one between, and the newest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: bash .ci/run
  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: make figures JOBS=2
      - run: make test
  windows: # the commands of docs/reproducing.md, with no make
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: python -m venv .venv
      - run: .venv\Scripts\python -m pip install -c constraints.txt -e ".[notebooks,test]"
      - run: .venv\Scripts\python tools\run_notebook.py figures
      - run: .venv\Scripts\python tools\run_notebook.py run fig4_f2_recovery N0=40 pole=3+i
      - run: .venv\Scripts\python -m pytest -q -m "not slow" --nbval --nbval-current-env
