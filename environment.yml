# For conda and Binder: conda env create -f environment.yml
name: polerecov
channels:
- conda-forge
dependencies:
  - python=3.12
  - matplotlib>=3.10
  - mpmath>=1.3
  - numpy>=2.0
  - openpyxl>=3.1
  - scipy>=1.15
  - ipykernel>=6.29,<7
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - papermill>=2.7
  - tqdm>=4.66
  - make
  - pip
  - pip:
      - -e .
