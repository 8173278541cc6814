# conda env create --file environment.yml && conda activate inregion && pip install --no-deps .
name: inregion
channels: [conda-forge, nodefaults]
dependencies:
  - python>=3.11
  - filelock>=3.30
  - fonttools>=4.53
  - immutables # for Snakemake; pip has no wheel of it for Python 3.14
  - jinja2>=3.1
  - matplotlib-base>=3.11
  - netcdf4>=1.7.2
  - numba>=0.64
  - numpy>=2.4.5
  - openpyxl>=3.1
  - pandas>=2.3.3
  - pydantic>=2.11
  - pygments>=2.18
  - pyyaml>=6.0.3
  - scipy>=1.15
  - threadpoolctl>=3.5
  - tqdm>=4.66
  - xarray>=2025.1
  - pip
  - pip:
      - snakemake>=9.17,<9.28
      - snakemake-executor-plugin-slurm>=2.8
