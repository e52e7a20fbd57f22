"""Drawing a record's figures and flow chart."""
