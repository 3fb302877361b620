name: Check the paper
on: [push, pull_request]
permissions:
  contents: read
jobs:
  snapshot:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v5
      - uses: ./
        with:
          catalog: catalog/paper.yaml
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: oeischeck-report
          path: oeischeck-report
  tests:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      - run: bash .ci/run
