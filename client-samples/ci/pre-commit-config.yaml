# Add to .pre-commit-config.yaml. It runs the defcustom-ls on your PATH.
repos:
  - repo: local
    hooks:
      - id: defcustom-ls
        name: defcustom-ls
        language: system
        entry: defcustom-ls check --fix
        files: \.el$
        require_serial: true
