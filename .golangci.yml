version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - gocyclo
    - intrange
    - lll
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    gocyclo:
      min-complexity: 15
    lll:
      line-length: 140
      tab-width: 1
  exclusions:
    presets:
      - std-error-handling
    rules:
      # A sentence for users stays whole, so that it can be searched for: a line may be longer if it has a string of 60 characters.
      - linters: [lll]
        source: '^[^"`]*("([^"\\]|\\.)*"[^"`]*)*("([^"\\]|\\.){60,}"|`[^`]{60,}`)'
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable:
    - gofmt
