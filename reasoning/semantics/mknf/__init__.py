"""Hybrid MKNF knowledge bases, under the well-founded and the stable semantics."""

from reasoning.semantics.mknf.stable import StableMknf
from reasoning.semantics.mknf.well_founded import WellFoundedMknf

__all__ = ["StableMknf", "WellFoundedMknf"]
