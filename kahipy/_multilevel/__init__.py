"""The multilevel solver: problems, the operators on their solutions, and whole runs."""

from kahipy._multilevel.individual import Individual
from kahipy._multilevel.interface import Breeding, Search
from kahipy._multilevel.problem import Problem
from kahipy._multilevel.solve import new_search, solve

__all__ = ["Breeding", "Individual", "Problem", "Search", "new_search", "solve"]
