name: oeischeck
description: Check a paper's OEIS citations and formulas, and annotate its catalog.
inputs:
  catalog:
    description: The catalog to check.
    required: true
  paper:
    description: A LaTeX source. A citation in it that the catalog lacks fails the job.
    default: ""
  live:
    description: Ask the server. Otherwise the check reads the snapshot and opens no connection.
    default: "false"
  strict:
    description: Fail on known errata too.
    default: "false"
  fail-on-outage:
    description: Fail when the server does not answer. Otherwise that is a warning.
    default: "true"
  cache-dir:
    description: The folder of the HTTP cache.
    default: .oeischeck-cache
  report-dir:
    description: Gets report.json, report.xml, report.md and report.html.
    default: oeischeck-report
  args:
    description: Further options for `oeischeck run`, separated by spaces.
    default: ""
outputs:
  outcome:
    description: One of ok, mismatch, drift, outage, unchecked and error.
    value: ${{ steps.check.outputs.outcome }}
  exit-code:
    description: The exit code of `oeischeck run`.
    value: ${{ steps.check.outputs.exit-code }}
runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v6
      with:
        python-version: "3.12"
        update-environment: false
    - id: install
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        "$PYTHON" -m venv "$RUNNER_TEMP/oeischeck"
        "$RUNNER_TEMP/oeischeck/bin/python" -m pip install --quiet "$GITHUB_ACTION_PATH"
    - id: check
      shell: bash
      env:
        CATALOG: ${{ inputs.catalog }}
        PAPER: ${{ inputs.paper }}
        LIVE: ${{ inputs.live }}
        STRICT: ${{ inputs.strict }}
        FAIL_ON_OUTAGE: ${{ inputs.fail-on-outage }}
        CACHE_DIR: ${{ inputs.cache-dir }}
        REPORT_DIR: ${{ inputs.report-dir }}
        ARGS: ${{ inputs.args }}
      run: |
        python="$RUNNER_TEMP/oeischeck/bin/python"
        read -r -a options <<< "${ARGS//$'\n'/ }"
        if [ "$LIVE" = true ]; then options+=(--live); else options+=(--offline); fi
        if [ "$STRICT" = true ]; then options+=(--strict); fi
        if [ -n "$PAPER" ]; then options+=(--paper "$PAPER"); fi
        for ending in json xml md html; do options+=(--output "$REPORT_DIR/report.$ending"); done
        rm -f "$REPORT_DIR/report.json"

        code=0
        "$python" -m oeischeck run "$CATALOG" --format github --cache-dir "$CACHE_DIR" \
          "${options[@]}" || code=$?
        outcome=error
        if [ "$code" != 2 ] && [ -f "$REPORT_DIR/report.json" ]; then
          outcome=$("$python" -c 'import json, sys; print(json.load(sys.stdin)["outcome"])' \
            < "$REPORT_DIR/report.json")
        fi
        printf 'outcome=%s\nexit-code=%s\n' "$outcome" "$code" >> "$GITHUB_OUTPUT"

        case "$outcome" in
          drift)
            echo "::error title=OEIS drift::The OEIS differs from the snapshot. Review the changes, then run oeischeck snapshot --live."
            exit 1 ;;
          outage)
            echo "::warning title=OEIS outage::The server did not supply every entry. This says nothing of the paper."
            if [ "$FAIL_ON_OUTAGE" = true ]; then exit 3; fi ;;
          *) exit "$code" ;;
        esac
