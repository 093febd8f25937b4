# A GitHub Actions workflow. Copy it to .github/workflows, and this folder to tests/menu.
# Set two repository variables: PANEL_GIT, the address of a clone of panel, and PANEL_REV, a commit in it.
name: Screens
on: [push, pull_request]
permissions:
  contents: read

jobs:
  screens:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    env:
      PANEL_GIT: ${{ vars.PANEL_GIT }}
      PANEL_REV: ${{ vars.PANEL_REV }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        id: cache
        with:
          path: ~/.cargo/bin/panel
          key: panel-${{ runner.os }}-${{ runner.arch }}-${{ vars.PANEL_REV }}
      - name: Install panel
        if: steps.cache.outputs.cache-hit != 'true'
        run: cargo install --locked --git "$PANEL_GIT" --rev "$PANEL_REV" panel
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install -r tests/menu/requirements.txt
      - run: pytest tests/menu --junit-xml screens/junit.xml
        timeout-minutes: 5
      - name: Keep the pictures
        if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: screens
          path: screens
