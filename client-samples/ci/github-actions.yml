# Save as .github/workflows/defcustom-ls.yml, and set the repository variable DEFCUSTOM_LS to the checker's
# git URL (git+https://...) or to the path or URL of its tarball.
name: defcustom-ls
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          # --since needs the history and its tags.
          fetch-depth: 0
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      # Optional: with Emacs's sources, its own options and names are checked too.
      - run: sudo apt-get update && sudo apt-get install -y emacs-nox emacs-el
      # From git, a script builds it.
      - run: npm install --global --allow-scripts="$DEFCUSTOM_LS" "${DEFCUSTOM_LS:?set the repository variable DEFCUSTOM_LS}"
        env:
          DEFCUSTOM_LS: ${{ vars.DEFCUSTOM_LS }}
      # Also compares options, faces and groups with the last release before this commit, if there is one.
      - run: |
          release=$(git describe --tags --abbrev=0 HEAD^ 2>/dev/null || true)
          defcustom-ls check --format github ${release:+--since "$release"}
