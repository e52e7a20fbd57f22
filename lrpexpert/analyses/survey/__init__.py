"""Analyses of a survey alone or with catch: its peak, the replacement ratio and the area occupied."""
