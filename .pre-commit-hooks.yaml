# The pre-commit framework looks for this file at the top of the repository that offers a hook.
# contrib/ci/pre-commit-config.yaml shows how to use it.
- id: amlfs-check
  name: amlfs check
  description: Refuse a commit that adds an error to an AutomationML project. Needs amlfs on the PATH.
  entry: contrib/pre-commit
  language: script
  # The script asks git for the staged files, because it needs their old names too.
  pass_filenames: false
  always_run: true
