"""The mesh files of solvers and their postprocessors."""
