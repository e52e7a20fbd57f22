"""What a record can hold beyond the limits: sensitivity, second opinions, projections and simulations."""
