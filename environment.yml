# conda env create -f environment.yml
name: hdg-elasticity
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - -e .
