site_name: ringdike
site_description: How likely a dike ring is to fail, where, and why
use_directory_urls: false
strict: true
theme:
  name: readthedocs
  highlightjs: false  # it would be fetched from another host
  navigation_depth: 2
extra_css: [site.css]
hooks: [tests/manual/site_hooks.py]
plugins: [search]
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - index.md
  - Guides:
      - tutorial.md
      - field-data.md
      - inputs.md
      - ground.md
      - checks.md
      - report.md
      - forecast.md
      - decisions.md
      - evidence.md
      - flooding.md
      - rerun.md
      - cluster.md
      - api.md
      - own-mechanisms.md
  - Methods:
      - methods.md
      - floods.md
      - river.md
      - survey.md
      - soundings.md
      - seepage.md
      - slope.md
      - mechanisms.md
      - first-damage.md
      - breach.md
      - reliability.md
      - inundation.md
      - vrtool.md
  - Reference:
      - commands.md
      - configuration.md
      - input-tables.md
      - parameters.md
      - tables.md
      - cells.md
      - gauge-files.md
      - results.md
  - The project:
      - verification.md
      - benchmarks.md
      - architecture.md
