"""The record of a consultation: its types and their JSON form."""

from lrpexpert.record.consultation import Provenance, Record, RuleSet, Trial
from lrpexpert.record.exhibits import Column, Figure, Layer, Panel, Section, Table
from lrpexpert.record.reasoning import Adopted, Alternative, Caution, Check, InForce, Interval, Limit, Source, Step

__all__ = [
    "Adopted",
    "Alternative",
    "Caution",
    "Check",
    "Column",
    "Figure",
    "InForce",
    "Interval",
    "Layer",
    "Limit",
    "Panel",
    "Provenance",
    "Record",
    "RuleSet",
    "Section",
    "Source",
    "Step",
    "Table",
    "Trial",
]
