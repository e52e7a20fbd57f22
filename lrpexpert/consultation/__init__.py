"""Run the rules on a stock: one consultation, a batch, an audit, a sensitivity study."""
