# Uses the browser site as it is published: each browser downloads Pyodide by itself.
name: Browser
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read
jobs:
  site:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        browser: [chromium, firefox]
    env:
      BROWSER_NAME: ${{ matrix.browser }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: make .venv/browser-ready
      - run: .venv/bin/playwright install --with-deps "$BROWSER_NAME"
      - run: make test-browser PYODIDE=download
