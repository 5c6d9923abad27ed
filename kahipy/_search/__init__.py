"""What runs next: presets, starts, moves and budgets."""

from kahipy._search.individual import Individual
from kahipy._search.interface import Search
from kahipy._search.problem import Problem
from kahipy._search.solve import new_search, solve

__all__ = ["Individual", "Problem", "Search", "new_search", "solve"]
