# The manual as a site. `make docs` builds it in site/, and `.venv/bin/mkdocs serve` shows it with its search.
site_name: Plantwide
site_description: Plant-wide simulation of wastewater treatment with Modelica and FMI
use_directory_urls: false  # so that its links also work in a folder, with no server
strict: true

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false  # the site loads nothing from the network
  palette:
    primary: teal
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - navigation.tabs
    - search.highlight

extra:
  generator: false

extra_css:
  - site.css

plugins:
  - search:
      separator: '[\s\-,:=\[\]()"/]+|\.(?!\d)'  # kLa is found in tank5.kLa, and S_NH stays one word

hooks:
  - tools/site_links.py

markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3
      # A heading gets the anchor that a git host gives it.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

nav:
  - Home: index.md
  - Start:
      - start/install.md
      - start/tutorial.md
      - start/templates.md
  - How-to:
      - Build a plant:
          - how-to/aeration.md
          - how-to/control.md
          - how-to/separators.md
          - how-to/batch-reactors.md
          - how-to/biofilm.md
          - how-to/phosphorus.md
          - how-to/greenhouse-gases.md
      - Study a plant:
          - how-to/sweeps.md
          - how-to/fitting.md
          - how-to/python.md
      - Add models:
          - how-to/own-models.md
          - how-to/tailoring.md
          - how-to/modelica.md
          - how-to/openmodelica.md
      - Work with other tools:
          - how-to/export-fmus.md
          - how-to/import-fmus.md
          - how-to/model-exchange.md
  - Reference:
      - Calls:
          - reference/commands.md
          - reference/python-api.md
      - Input:
          - reference/plant-files.md
          - reference/plant-keys.md
          - reference/influents.md
          - reference/fit-files.md
      - Models:
          - reference/units.md
          - reference/matrices.md
          - reference/shipped-matrices.md
          - reference/interfaces.md
          - reference/transformations.md
      - Output:
          - reference/results.md
          - reference/evaluation.md
          - reference/process-figures.md
          - reference/settling-risks.md
      - Evidence:
          - reference/validation.md
          - reference/speed.md
          - reference/data-sources.md
      - Terms and literature:
          - reference/glossary.md
          - reference/bibliography.md
  - Explanation:
      - Methods:
          - explanation/co-simulation.md
          - explanation/ledger.md
          - explanation/fit-method.md
          - explanation/equilibria.md
          - architecture.md
      - Case studies:
          - explanation/reject-water.md
          - explanation/thesis-studies.md
          - explanation/bsm2-p.md
          - explanation/river.md
