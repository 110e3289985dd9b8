- id: eigenword
  name: eigenword
  description: Finds the mistakes that a spell checker cannot see, in documents.
  entry: eigenword check
  language: python
  files: (?i)\.(md|markdown|mdx|qmd|rmd|txt|text|tex|org|rst|adoc|asciidoc|typ|html?|eml|ipynb|texi|texinfo|dbk|dita)$
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  # The command spreads its files over the cores itself.
  require_serial: true
  minimum_pre_commit_version: "3.2.0"

- id: eigenword-commit-msg
  name: eigenword (commit message)
  description: Finds the mistakes that a spell checker cannot see, in the commit message.
  entry: eigenword check --syntax commit
  language: python
  stages: [commit-msg]
  minimum_pre_commit_version: "3.2.0"
