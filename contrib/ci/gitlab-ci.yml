# Add this to .gitlab-ci.yml, and set PROJECT. It fails a merge request that adds an error.
# Build tools/amlfs.deb with `make deb` on the system of the image.
amlfs:
  image: debian:12
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    PROJECT: plant.aml
    GIT_DEPTH: "0"
    GIT_SUBMODULE_STRATEGY: recursive
  before_script:
    - apt-get update && apt-get install -y git git-lfs ./tools/amlfs.deb
  script:
    - amlfs check --root . --baseline "$CI_MERGE_REQUEST_DIFF_BASE_SHA:$PROJECT" "$PROJECT"
