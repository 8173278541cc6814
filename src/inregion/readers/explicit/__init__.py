"""Sources that write their effects out: arrays, .npz files, MAT files and data.nc."""
