name: Faint
description: Find assignments whose value never matters, and annotate them.
branding:
  icon: eye-off
  color: gray-dark

inputs:
  paths:
    description: The files and folders to check, separated by white space.
    default: .
  changed-since:
    description: A git revision that the checkout has. Only the findings that it lacks are reported.
    default: ''
  args:
    description: More options for faint check, separated by white space.
    default: ''
  sarif-file:
    description: Where to write a SARIF log, instead of annotations.
    default: ''
  working-directory:
    description: The folder in which to run.
    default: .

runs:
  using: composite
  steps:
    - name: Build Faint
      shell: bash
      working-directory: ${{ github.action_path }}
      run: node scripts/prepare.mjs
    - name: Check
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # The inputs pass through the environment, so that the shell never takes them for code.
      env:
        FAINT_PATHS: ${{ inputs.paths }}
        FAINT_CHANGED_SINCE: ${{ inputs.changed-since }}
        FAINT_ARGS: ${{ inputs.args }}
        FAINT_SARIF_FILE: ${{ inputs.sarif-file }}
      run: bash "$GITHUB_ACTION_PATH/scripts/action.sh"
