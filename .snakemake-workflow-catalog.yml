usage:
  mandatory-flags:
    desc: Run in an environment where the inregion package is installed; `pip install .` in the clone does that.
  software-stack-deployment:
    conda: false
    apptainer: false
    apptainer+conda: false
  report: true
