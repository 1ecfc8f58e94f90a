# To build the package from a checkout:
#
#     conda build --no-test -c conda-forge conda/
#
# It cannot be installed or tested with conda alone until oxidd has a conda package, and none was
# found. colomoto_jupyter, mpbn and pyboolnet must come from the colomoto channel, which has not
# been tried. conda-forge has the rest.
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
    - clingo >=5.7.1
    - colomoto_jupyter >=0.9.2
    - jinja2 >=3.1.6
    - matplotlib-base >=3.8.4
    - mpbn >=4.3
    - networkx >=3.0
    - numba >=0.60
    - numpy >=1.24
    - openpyxl >=3.1
    - oxidd >=0.13,<0.14
    - pandas >=2.2.2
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
