"""A database of Deltares' VRTOOL, as an assessment folder."""
