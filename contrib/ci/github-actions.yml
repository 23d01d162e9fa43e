# Save this as .github/workflows/amlfs.yml, and set PROJECT. It fails a pull request that adds an
# error, and shows the new findings in it. Build tools/amlfs.deb with `make deb` on the runner's system.
name: amlfs
on: pull_request
permissions:
  actions: read
  contents: read
  security-events: write
env:
  PROJECT: plant.aml
  BASE: ${{ github.event.pull_request.base.sha }}
jobs:
  check:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
        with: { fetch-depth: 0, lfs: true, submodules: recursive }
      - run: sudo apt-get update && sudo apt-get install -y ./tools/amlfs.deb
      - run: amlfs check --root . --baseline "$BASE:$PROJECT" --format sarif "$PROJECT" > amlfs.sarif
      - if: ${{ !cancelled() }}
        uses: github/codeql-action/upload-sarif@v4
        with: { sarif_file: amlfs.sarif, category: amlfs }
