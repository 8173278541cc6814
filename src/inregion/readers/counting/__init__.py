"""From records to counts: the only code that knows exposures, by, pool, ignore, qubits and calibration."""
