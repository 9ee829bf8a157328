#!/usr/bin/env bash
# The step of action.yml that runs the command.
set -ef

# shellcheck disable=SC2206 # The inputs are lists of words.
words=($FAINT_ARGS ${FAINT_CHANGED_SINCE:+"--changed-since=$FAINT_CHANGED_SINCE"} -- $FAINT_PATHS)
format=github
if [ -n "$FAINT_SARIF_FILE" ]; then
  format=sarif
  exec >"$FAINT_SARIF_FILE"
fi
exec node "$(dirname "$0")/../dist/faint.js" check --format "$format" "${words[@]}"
