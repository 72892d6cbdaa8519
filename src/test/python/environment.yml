# What the Python package's tests and linters need. Each has the same name for pip.
channels:
  - conda-forge
dependencies:
  - python=3.12
  - cloudpickle
  - hatchling
  - mypy
  - pandas
  - pandas-stubs
  - pip
  - pyarrow
  - pyspark
  - pytest
  - ruff
  - simpy
