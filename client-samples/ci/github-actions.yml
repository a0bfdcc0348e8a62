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
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      # Optional: with Emacs's sources, its own options and names are checked too.
      - run: sudo apt-get update && sudo apt-get install -y emacs-nox emacs-el
      - run: npm install --global "${DEFCUSTOM_LS:?set the repository variable DEFCUSTOM_LS}"
        env:
          DEFCUSTOM_LS: ${{ vars.DEFCUSTOM_LS }}
      - run: defcustom-ls check --format github
