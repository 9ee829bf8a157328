# The hooks take no names of files, and always run: to change or delete one file can make a store in another useless.
- id: faint
  name: faint
  description: Report the useless assignments that this commit brings.
  entry: faint check --changed-since HEAD
  language: node
  always_run: true
  pass_filenames: false
- id: faint-all
  name: faint, on the whole project
  description: Report every useless assignment that the baseline lacks.
  entry: faint check
  language: node
  always_run: true
  pass_filenames: false
