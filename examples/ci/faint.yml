# Copy this to .github/workflows/. For OWNER and REVISION, put where you get Faint from.
name: Faint
on: pull_request
permissions:
  contents: read
jobs:
  faint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # The merge of the pull request, and the base branch before it.
          fetch-depth: 2
      - uses: OWNER/faint@REVISION
        with:
          changed-since: HEAD^
