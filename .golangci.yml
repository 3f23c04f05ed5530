version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - unconvert
  exclusions:
    rules:
      # An error may begin with a symbol such as M or X.
      - linters: [staticcheck]
        text: ST1005
        source: '\("[A-Z] '
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable:
    - gofmt
