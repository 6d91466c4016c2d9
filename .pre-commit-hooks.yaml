- id: enquire-check
  name: enquire check
  description: Find the sentences of a manual that can be misread.
  entry: enquire check
  language: python
  files: (?i)\.(md|markdown|txt|dita)$
  exclude: (?i)(^|/)(requirements[^/]*|constraints|CMakeLists|licen[cs]e|robots)\.txt$
  # One run, so that an unknown word is noted once.
  require_serial: true
