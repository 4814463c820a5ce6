site_name: gearnorm
theme: {name: readthedocs, highlightjs: false}
use_directory_urls: false
exclude_docs: |
  *.py
  __pycache__/
validation: {omitted_files: warn, anchors: warn, unrecognized_links: warn}
markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
nav:
  - index.md
  - Guides:
      [accept.md, page.md, faulty-part.md, tables.md, lots.md, line.md, tolerancing.md, compensate.md, import.md,
       add-a-standard.md, plugins.md]
  - Reference:
      [commands.md, files.md, keys.md, measured-files.md, types.md, bevel-belt-rack.md, standards.md, hysteresis.md,
       play.md, torque.md, reports.md, calculators.md, python.md, signal.md, notebooks.md, hooks.md]
  - Explanation: [check.md, method.md, norm.md, glossary.md, validation.md, architecture.md]
