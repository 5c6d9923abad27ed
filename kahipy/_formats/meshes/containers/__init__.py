"""Meshes in HDF5 and netCDF files, which h5py and netCDF4 open."""
