"""What every stage uses: array types, small dense matrices, checked values and the exceptions."""
