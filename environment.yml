# conda env create --file environment.yml && conda activate inregion && pip install --no-deps .
name: inregion
channels: [conda-forge, nodefaults]
dependencies:
  - python>=3.11
  - filelock>=3.13
  - immutables # for Snakemake; pip has no wheel of it for Python 3.14
  - jinja2>=3.1
  - matplotlib-base>=3.10
  - netcdf4>=1.7
  - numba>=0.62
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - pydantic>=2.9
  - pygments>=2.18
  - pyyaml>=6.0
  - scipy>=1.15
  - threadpoolctl>=3.5
  - tqdm>=4.66
  - xarray>=2025.1
  - pip
  - pip:
      - snakemake>=9.27,<9.28
      - snakemake-executor-plugin-slurm>=2.8
