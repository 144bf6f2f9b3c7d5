format: jb-book
root: book/intro
parts:
  - caption: Lessons
    chapters:
      - file: book/primer/channels
      - file: book/punishment/index
        sections:
          - file: book/punishment/model
          - file: book/punishment/policy
          - file: book/punishment/estimation
      - file: book/police/index
        sections:
          - file: book/police/model
          - file: book/police/policy
          - file: book/police/estimation
      - file: book/race_gap/index
        sections:
          - file: book/race_gap/model
          - file: book/race_gap/policy
          - file: book/race_gap/estimation
      - file: book/education/index
        sections:
          - file: book/education/model
          - file: book/education/policy
          - file: book/education/estimation
      - file: book/addiction/index
        sections:
          - file: book/addiction/model
          - file: book/addiction/policy
          - file: book/addiction/estimation
      - file: book/severance/index
        sections:
          - file: book/severance/model
          - file: book/severance/policy
          - file: book/severance/estimation
  - caption: Going further
    chapters:
      - file: book/compare/index
        sections:
          - file: book/compare/enforcement
          - file: book/compare/timing
      - file: book/own_data/index
        sections:
          - file: book/own_data/files
          - file: book/own_data/uncertainty
      - file: book/teaching
  - caption: Reference
    chapters:
      - file: book/reference/using
      - file: book/reference/own_data
      - file: book/reference/methods
        sections:
          - file: book/reference/punishment
          - file: book/reference/police
          - file: book/reference/race_gap
          - file: book/reference/education
          - file: book/reference/addiction
          - file: book/reference/severance
      - file: book/reference/scorecard
      - file: book/reference/api
      - file: book/reference/glossary
      - file: book/reference/bibliography
      - file: book/reference/benchmarks
      - file: book/reference/contributing
