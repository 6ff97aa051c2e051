version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  settings:
    errcheck:
      # A command has nowhere to report that its own output cannot be written.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
  exclusions:
    paths:
      - node_modules
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
