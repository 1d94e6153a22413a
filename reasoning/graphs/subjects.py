"""What there are graphs of. Menus need only this, so it imports nothing else."""

from enum import StrEnum


class Subject(StrEnum):
    MODEL = "Model"
    HIERARCHY = "Class hierarchy"
    DEPENDENCIES = "Dependencies"
    LAYERS = "Import layers"
    PROOF = "Proof"
    FOREST = "SLG(O) forest"
