# For the pre-commit framework. Save this as .pre-commit-config.yaml, copy the script pre-commit
# to tools/amlfs-pre-commit in your repository, and run `pre-commit install`.
#
# If you have a git repository of amlfs, you need no copy: give its address as `repo`, a commit as
# `rev`, and keep only the line with the `id` under `hooks`.
repos:
  - repo: local
    hooks:
      - id: amlfs-check
        name: amlfs check
        entry: tools/amlfs-pre-commit
        language: script
        pass_filenames: false
        always_run: true
