# For `--software-deployment-method conda`. The Snakefile puts src/ on the jobs' path.
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - fenics-basix==0.11.0
      - gmsh==4.15.2 ; platform_machine != "aarch64"
      - h5py==3.16.0
      - Jinja2==3.1.6
      - jsonschema==4.26.0
      - matplotlib==3.11.2
      - meshio==5.3.5
      - netCDF4==1.7.6
      - numpy==2.4.6
      - pandas==3.1.2
      - plotly==7.3.0
      - psutil==7.2.2
      - pyamg==5.4.1
      - pymetis==2025.2.2
      - PyYAML==6.0.5
      - scikit-fem==12.0.2
      - scipy==1.17.1
      - sympy==1.14.0
      - threadpoolctl==3.8.0
      - typst==0.15.2
