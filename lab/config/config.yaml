# The experiments of your article, for the target lab_article. README.md in this folder describes every key.
# The counts here are simulated examples. Put your own files into counts/, and list them in their place.
sampler: auto # for the credible regions of a state without `fast`

experiments:
  bell:
    data: counts/example_bell.csv
    target: Bell
    quantities: [fidelity_up_to_phases, tangle, chsh]
    fast: true # the same numbers to quote, without sampling the credible regions

  calibrated:
    data: counts/example_misread.csv
    calibration: counts/example_calibration.csv # corrects the errors of the readout
    target: Bell
    observables: {parity: ZZ}
    fast: true

  gate:
    data: counts/example_gate.csv
    gate: CZ
