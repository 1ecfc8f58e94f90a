# This recipe has never been built. To build it from a checkout:
#
#     conda build -c colomoto -c conda-forge conda/
#
# Every package under "run" must be on those channels. Whether each one is has not been checked:
# oxidd and pygraphviz 2 are the likeliest to need a recipe of their own first.
{% set project = load_file_data("pyproject.toml")["project"] %}
{% set version = load_file_regex(load_file="colomoto_modules/version.py", regex_pattern='__version__ = "(.+)"')[1] %}

package:
  name: colomoto_modules
  version: {{ version }}

source:
  path: ..

build:
  noarch: python
  number: 0
  script: {{ PYTHON }} -m pip install . --no-deps --no-build-isolation
  entry_points:
    - colomoto-modules = colomoto_modules.cli:run

requirements:
  host:
    - python >=3.10
    - pip
    - setuptools >=68
  run:
    - python >=3.10
    - colomoto_jupyter >=0.9.2
    - jinja2 >=3.0
    - matplotlib-base >=3.6
    - mpbn >=4.3
    - networkx >=3.0
    - numpy >=1.24
    - oxidd >=0.13,<0.14
    - pandas >=2.0
    - pyboolnet >=3.0.16
    - pygraphviz >=2.0
    - scipy >=1.12

test:
  source_files:
    - examples/erbb.bnet
  imports:
    - colomoto_modules
  commands:
    - colomoto-modules attractors examples/erbb.bnet
    - colomoto-modules draw examples/erbb.bnet modules --output erbb.svg

about:
  summary: {{ project["description"] }}
